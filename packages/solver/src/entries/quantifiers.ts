// A bundled application imports this for its effect, if its quantifiers come only as text.
import { linkInstantiation } from '@dpllt/theory-quantifiers/general';

linkInstantiation();

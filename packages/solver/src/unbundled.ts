// The main entry imports this for its effect. The package does not declare that effect, so a bundler leaves it out.
import { linkThreads } from '@dpllt/parallel/teamwork';

linkThreads();

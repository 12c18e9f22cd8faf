// A bundled application imports this for its effect. Bundlers know the form below, and give the worker a file of its
// own wherever they see it, used or not. So it stands here alone.
import { linkThreads } from '@dpllt/parallel/teamwork';
import { startWebWorkersWith } from '@dpllt/parallel/threads';

linkThreads();
startWebWorkersWith(() => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }));

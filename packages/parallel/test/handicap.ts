/**
 * Decides who wins a race by the order of events, so that no test depends on the speed of the machine. The caller's own
 * search goes on only until a worker has a job, and then for one short slice after each piece of news from that.
 * It refers to nothing outside itself, so that its text also runs in a page.
 */
export async function handicapped(Worker, run) {
  // Each look at the clock takes longer than a slice, and each pause of a lone caller longer than its head start.
  const [tickMs, pauseMs] = [15, 1000];
  const [{ now }, { setImmediate }, { postMessage }] = [performance, globalThis, Worker.prototype];
  const [held, listening] = [[], new Map()];
  let [skew, job, hasNews] = [0, undefined, false];
  const release = () => {
    if (held.length === 0 || (job !== undefined && !hasNews)) return;
    for (const resume of held.splice(0)) setTimeout(resume);
    hasNews = false;
  };
  const hear = ({ serial, content }) => {
    if (serial !== job || content.kind === 'learned') return;
    if (content === 'end') job = undefined;
    hasNews = true;
    release();
  };
  const listenTo = (worker) => {
    if (worker.on) return (worker.on('message', hear), () => worker.off('message', hear));
    worker.addEventListener('message', ({ data }) => hear(data));
  };
  performance.now = () => now.call(performance) + (skew += tickMs);
  globalThis.setImmediate = (resume) => {
    if (job === undefined) skew += pauseMs;
    held.push(resume);
    release();
  };
  Worker.prototype.postMessage = function (envelope) {
    if (!listening.has(this)) listening.set(this, listenTo(this));
    if (envelope.content.job) [job, hasNews] = [envelope.serial, false];
    if (envelope.content === 'end') job = undefined;
    postMessage.call(this, envelope);
  };
  try {
    return await run({ skip: (milliseconds) => (skew += milliseconds) });
  } finally {
    [performance.now, globalThis.setImmediate, Worker.prototype.postMessage] = [now, setImmediate, postMessage];
    for (const stop of listening.values()) stop?.();
  }
}

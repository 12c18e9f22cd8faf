import { runScriptAsync } from 'dpllt';
import type { Notice, Request } from '../messages.js';
import { Recording } from './steps.js';

const tell = (notice: Notice): void => postMessage(notice);
let running: AbortController | undefined;

async function run(text: string, isTraced: boolean): Promise<void> {
  running = new AbortController();
  const start = performance.now();
  const seconds = (): number => (performance.now() - start) / 1000;
  const recording = isTraced ? new Recording() : undefined;
  await runScriptAsync(text, {
    signal: running.signal,
    simplify: !isTraced,
    trace: recording && ((event) => recording.addEvent(event)),
    onReply: (reply) => tell({ type: 'reply', text: reply }),
    onAnswer(answer) {
      recording?.addAnswer(answer);
      tell({ type: 'answer', answer, seconds: seconds() });
    },
    onStanding({ objective, direction, value, bound }) {
      const title = `Objective ${typeof objective === 'number' ? objective + 1 : objective} (${direction})`;
      tell({
        type: 'sample',
        sample: { title, seconds: seconds(), value: value.toNumber(), bound: bound?.toNumber() },
      });
    },
    onError: ({ reason, position, length }) =>
      tell({ type: 'error', message: reason, from: position.offset, to: position.offset + length }),
    onProgress: ({ elapsedMs, statistics: { conflicts = 0, decisions = 0 } }) =>
      tell({ type: 'progress', seconds: elapsedMs / 1000, conflicts, decisions }),
  });
  tell({ type: 'done', seconds: seconds(), steps: recording?.steps ?? [] });
}

onmessage = ({ data: request }: MessageEvent<Request>): void => {
  if (request.type === 'stop') running?.abort();
  else run(request.text, request.isTraced).catch(reportError);
};

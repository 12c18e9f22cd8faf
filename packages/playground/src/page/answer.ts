import type { ScriptAnswer } from 'dpllt';
import { html, row } from './dom.js';

const MAX_ROWS = 1000;

/** An answer that comes after errors is not about the script as it is written, and must not look as if it were. */
function verdictView(status: ScriptAnswer['status'], errorCount: number): Node {
  if (errorCount === 0 || status === 'unknown') return html('p', { class: `verdict ${status}` }, [status]);
  const skipped = errorCount === 1 ? '1 command that has an error' : `${errorCount} commands that have errors`;
  return html('p', { class: 'verdict doubtful' }, [
    `${status}, but without ${skipped}. Mend the script and run it again.`,
  ]);
}

export function noAnswerView(): Node {
  return html('p', {}, ['No check was run. To ask whether the assertions can all hold, add (check-sat) after them.']);
}

/** The verdict, with the model as a table, the names in the core, or the reason. `errorCount` counts those before it. */
export function answerView(answer: ScriptAnswer, errorCount: number): Node[] {
  const verdict = verdictView(answer.status, errorCount);
  if (answer.status === 'unknown') return [verdict, html('p', {}, [`Reason: ${answer.reason}`])];
  if (answer.status === 'unsat') {
    const names = answer.core.map(({ name }) => name).join(', ');
    const note = names
      ? `The core, marked in the script: ${names}`
      : 'To see a core, name assertions: (assert (! … :named first)).';
    return [verdict, html('p', {}, [note])];
  }
  const { model } = answer;
  const rows = model
    .slice(0, MAX_ROWS)
    .map(({ name, parameters, sort, value }) => row('td', [`${name} ${parameters}`.trim(), sort, value.trim()]));
  const caption = model.length > MAX_ROWS ? `Model (the first ${MAX_ROWS} of ${model.length} symbols)` : 'Model';
  const head = html('thead', {}, [row('th', ['Symbol', 'Sort', 'Value'])]);
  return [verdict, html('table', {}, [html('caption', {}, [caption]), head, html('tbody', {}, rows)])];
}

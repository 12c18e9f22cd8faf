import type { ScriptAnswer } from 'dpllt';
import { html, row } from './dom.js';

const MAX_ROWS = 1000;

/** The verdict, with the model as a table, the names in the core, or the reason. */
export function answerView(answer: ScriptAnswer): Node[] {
  const verdict = html('p', { class: `verdict ${answer.status}` }, [answer.status]);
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

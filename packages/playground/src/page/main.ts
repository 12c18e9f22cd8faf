import type { Notice } from '../messages.js';
import { answerView, noAnswerView } from './answer.js';
import { byId } from './dom.js';
import { Draft } from './draft.js';
import { Editor, type Span } from './editor.js';
import { fragmentFor, textFrom } from './link.js';
import { Plots } from './plot.js';
import { Runner } from './runner.js';
import { Stepper } from './stepper.js';

/** The scripts in examples/, put in by the build. */
declare const EXAMPLES: readonly { readonly name: string; readonly text: string }[];

const editor = new Editor(byId('editor'), () => run(false), edited);
const draft = new Draft(() => editor.text);
const runner = new Runner(receive, finish);
const stepper = new Stepper();
const plots = new Plots();
const menu = byId<HTMLSelectElement>('examples');

/** The script of the latest run, and what is to be marked in it. */
let marks = { text: '', errors: [] as (Span & { message: string })[], core: [] as Span[] };

function say(message: string): void {
  byId('status').textContent = message;
}

function clearResults(): void {
  marks = { text: editor.text, errors: [], core: [] };
  editor.mark([], []);
  stepper.load([]);
  plots.clear();
  for (const id of ['answer', 'replies', 'status']) byId(id).replaceChildren();
}

function run(isTraced: boolean): void {
  clearResults();
  say('Running…');
  byId<HTMLButtonElement>('stop').disabled = false;
  runner.run(marks.text, isTraced);
}

function receive(notice: Notice): void {
  switch (notice.type) {
    case 'reply':
      return byId('replies').append(notice.text);
    case 'error':
      return void marks.errors.push(notice);
    case 'answer': {
      const { answer } = notice;
      plots.end(notice.seconds);
      marks.core = answer.status === 'unsat' ? answer.core.map(({ start, end }) => ({ from: start, to: end })) : [];
      return byId('answer').replaceChildren(...answerView(answer, marks.errors.length));
    }
    case 'sample':
      return plots.add(notice.sample);
    case 'progress':
      plots.draw(notice.seconds);
      return say(
        `Running: ${notice.seconds.toFixed(1)} s, ${notice.conflicts} conflicts, ${notice.decisions} decisions`,
      );
    case 'done': {
      const { length } = marks.errors;
      if (!byId('answer').hasChildNodes()) byId('answer').append(noAnswerView());
      stepper.load(notice.steps);
      return finish(
        `Done in ${notice.seconds.toFixed(2)} s${length > 0 ? `, with ${length} error${length > 1 ? 's' : ''}` : ''}.`,
      );
    }
  }
}

function finish(message: string): void {
  say(message);
  if (document.activeElement === byId('stop')) byId('run').focus();
  byId<HTMLButtonElement>('stop').disabled = true;
  if (editor.text === marks.text) editor.mark(marks.errors, marks.core);
}

/** The script is the user's choice now: a reload must bring it back, and not the link that the page was opened by. */
function keep(): void {
  if (location.hash) history.replaceState(null, '', location.pathname + location.search);
  draft.saveSoon();
}

function edited(): void {
  menu.value = '';
  keep();
}

function open(text: string): void {
  runner.cancel();
  editor.text = text;
  menu.value = EXAMPLES.find((example) => example.text === text)?.name ?? '';
  clearResults();
  finish('');
}

async function openLink(): Promise<void> {
  const text = await textFrom(location.hash);
  if (text !== undefined) open(text);
}

async function share(): Promise<void> {
  history.replaceState(null, '', await fragmentFor(editor.text));
  try {
    await navigator.clipboard.writeText(location.href);
    say('The link is copied.');
  } catch {
    say('The link is in the address bar.');
  }
}

const complain = (error: Error): void => say(error.message);

for (const { name } of EXAMPLES) menu.add(new Option(name.replaceAll('-', ' '), name));
menu.onchange = () => {
  open(EXAMPLES.find(({ name }) => name === menu.value)!.text);
  keep();
};
byId('run').onclick = () => run(false);
byId('trace').onclick = () => run(true);
byId('stop').onclick = () => runner.stop();
byId('share').onclick = () => share().catch(complain);
onhashchange = () => openLink().catch(complain);

open(draft.text ?? EXAMPLES.find(({ name }) => name === 'negative-cycle')!.text);
openLink().catch(complain);

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { Prec, StateEffect, StateField } from '@codemirror/state';
import { Decoration, type DecorationSet, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { EditorView, basicSetup } from 'codemirror';

export interface Span {
  readonly from: number;
  readonly to: number;
}

const BINDERS = /^(let|forall|exists|!|_|as|match)$/;
const SORTS = /^(Bool|Int|Real|Array|BitVec)$/;

/** `closer` is the quote that ends the string or symbol in progress. A word after an outermost ( is a command. */
const smtlib = StreamLanguage.define<{ depth: number; isHead: boolean; closer: string }>({
  startState: () => ({ depth: 0, isHead: false, closer: '' }),
  token(stream, state) {
    if (!state.closer && stream.eatSpace()) return null;
    if (!state.closer && stream.match(/^;.*/)) return 'comment';
    const { isHead } = state;
    state.isHead = false;
    state.closer ||= stream.eat(/["|]/) || '';
    if (state.closer) {
      const style = state.closer === '"' ? 'string' : null;
      if (stream.skipTo(state.closer)) state.closer = stream.next() ? '' : state.closer;
      else stream.skipToEnd();
      return style;
    }
    if (stream.eat('(')) state.isHead = ++state.depth === 1;
    else if (stream.eat(')')) state.depth = Math.max(0, state.depth - 1);
    else stream.match(/^[^\s()";|]+/);
    const word = stream.current();
    if ((isHead && /\w/.test(word)) || BINDERS.test(word)) return 'keyword';
    if (/^(\d|true$|false$)/.test(word)) return 'number';
    return SORTS.test(word) || word.startsWith(':') ? 'typeName' : null;
  },
  languageData: { commentTokens: { line: ';' }, closeBrackets: { brackets: ['(', '"'] } },
});

/** Classes, so that the style sheet can colour them for light and dark. */
const highlighting = HighlightStyle.define([
  { tag: tags.keyword, class: 'token-keyword' },
  { tag: [tags.number, tags.string], class: 'token-value' },
  { tag: tags.typeName, class: 'token-sort' },
  { tag: tags.comment, class: 'token-comment' },
]);

const setCore = StateEffect.define<readonly Span[]>();
const inCore = Decoration.mark({ class: 'in-core' });

/** An edit outdates the core. */
const coreField = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, docChanged }) {
    const spans = effects.find((effect) => effect.is(setCore))?.value as readonly Span[] | undefined;
    if (spans)
      return Decoration.set(
        spans.map(({ from, to }) => inCore.range(from, to)),
        true,
      );
    return docChanged ? Decoration.none : marks;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The SMT-LIB editor. Tab is left to the browser, so that the keyboard can leave it. */
export class Editor {
  private readonly view: EditorView;
  private isReplacing = false;

  /** `onEdit` hears of the user's changes only. */
  constructor(parent: HTMLElement, onRun: () => void, onEdit: () => void) {
    const runKey = { key: 'Mod-Enter', run: (): boolean => (onRun(), true) };
    const extensions = [
      Prec.highest(keymap.of([runKey])),
      basicSetup,
      smtlib,
      syntaxHighlighting(highlighting),
      lintGutter(),
      coreField,
      EditorView.updateListener.of(({ docChanged }) => docChanged && !this.isReplacing && onEdit()),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'SMT-LIB script' }),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  set text(text: string) {
    this.isReplacing = true;
    this.view.dispatch({
      changes: { from: 0, to: this.view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      scrollIntoView: true,
    });
    this.isReplacing = false;
  }

  /** Replaces the marks of the last run. */
  mark(errors: readonly (Span & { readonly message: string })[], core: readonly Span[]): void {
    const { length } = this.view.state.doc;
    const diagnostics = errors.map(({ from, to, message }): Diagnostic => ({
      from: Math.min(from, length),
      to: Math.min(to, length),
      message,
      severity: 'error',
    }));
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), { effects: setCore.of(core) });
  }
}

import { completeFromList } from '@codemirror/autocomplete';
import { javascript, typescriptLanguage } from '@codemirror/lang-javascript';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { EditorState, type Extension, Prec } from '@codemirror/state';
import { EditorView, keymap } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { basicSetup } from 'codemirror';

// The colours are the style sheet's, so they follow its theme.
const LOOK: Extension = [
  javascript({ typescript: true }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--keyword)' },
      { tag: [tags.string, tags.special(tags.string)], color: 'var(--good)' },
      { tag: [tags.number, tags.bool, tags.null, tags.typeName], color: 'var(--warm)' },
      { tag: [tags.function(tags.variableName), tags.function(tags.propertyName)], color: 'var(--accent)' },
      { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
    ]),
  ),
];

export interface EditorOptions {
  /** What to offer as completions. */
  readonly names: readonly string[];
  readonly onChange: () => void;
  readonly onRun: () => void;
}

/** The learner's editor. Tab is not bound, so it moves the focus on. */
export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(parent: HTMLElement, { names, onChange, onRun }: EditorOptions) {
    this.view = new EditorView({ parent });
    this.extensions = [
      basicSetup,
      LOOK,
      typescriptLanguage.data.of({ autocomplete: completeFromList([...names]) }),
      Prec.high(keymap.of([{ key: 'Mod-Enter', run: () => (onRun(), true) }])),
      EditorView.contentAttributes.of({ 'aria-label': 'Code' }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
  }

  get code(): string {
    return this.view.state.doc.toString();
  }

  /** Starts on another file, with no history, and scrolled past its imports. */
  open(code: string): void {
    this.view.setState(EditorState.create({ doc: code, extensions: this.extensions }));
    const body = Math.max(0, code.indexOf('\n\n'));
    // Not scrollIntoView, which on a phone would move the whole page.
    this.view.requestMeasure({
      read: (view) => view.lineBlockAt(body).bottom,
      write: (top, view) => view.scrollDOM.scrollTo(0, top),
    });
  }

  /** Replaces the code, as an edit that can be undone. */
  replace(code: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: code } });
  }
}

/** Shows code that cannot be edited. */
export function showCode(parent: HTMLElement, code: string, label: string): void {
  const extensions = [
    LOOK,
    EditorView.editable.of(false),
    EditorView.contentAttributes.of({ 'aria-label': label }),
  ];
  new EditorView({ parent, doc: code.trimEnd(), extensions });
}

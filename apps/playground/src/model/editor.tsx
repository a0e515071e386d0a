import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { Compartment, type Text } from '@codemirror/state';
import {
  Decoration,
  type DecorationSet,
  EditorView,
  keymap,
  lineNumbers,
  WidgetType,
} from '@codemirror/view';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Fault } from '../solver/messages.js';

class FaultWidget extends WidgetType {
  constructor(private readonly message: string) {
    super();
  }

  toDOM(): HTMLElement {
    return Object.assign(document.createElement('div'), {
      className: 'fault-text',
      textContent: this.message,
    });
  }
}

/** The line of a fault, marked, with the message below it. */
function markFault(doc: Text, number: number, message: string): { at: number; marks: DecorationSet } {
  const line = doc.line(Math.min(number, doc.lines));
  const marks = Decoration.set([
    Decoration.line({ class: 'fault-line' }).range(line.from),
    Decoration.widget({ widget: new FaultWidget(message), block: true, side: 1 }).range(line.to),
  ]);
  return { at: line.from, marks };
}

const faultMarks = new Compartment();

interface Props {
  /** Lines end in \n. */
  readonly text: string;
  readonly fault: Fault | undefined;
  /** Must be the same function at every render. */
  readonly onEdit: (text: string) => void;
}

/** Tab leaves the editor, and loading another model can be undone like any edit. */
export function Editor({ text, fault, onEdit }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(null);

  useLayoutEffect(() => {
    editor.current = new EditorView({
      parent: box.current ?? undefined,
      extensions: [
        lineNumbers(),
        history(),
        // Ctrl+Enter solves, and a dropped file replaces the model: both belong to the page.
        keymap.of([{ key: 'Mod-Enter', run: () => true }, ...defaultKeymap, ...historyKeymap]),
        EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
        EditorView.contentAttributes.of({ 'aria-label': 'Model' }),
        EditorView.lineWrapping,
        faultMarks.of([]),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString())),
      ],
    });
    return () => editor.current?.destroy();
  }, [onEdit]);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || view.state.doc.toString() === text) return;
    view.dispatch({
      changes: { from: 0, to: view.state.doc.length, insert: text },
      selection: { anchor: 0 },
      effects: faultMarks.reconfigure([]),
    });
    view.scrollDOM.scrollTo(0, 0);
  }, [text]);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view || fault?.line === undefined) {
      view?.dispatch({ effects: faultMarks.reconfigure([]) });
      return;
    }
    const { at, marks } = markFault(view.state.doc, fault.line, fault.message);
    view.dispatch({
      selection: { anchor: at },
      effects: [
        faultMarks.reconfigure(EditorView.decorations.of(marks)),
        EditorView.scrollIntoView(at, { yMargin: 80 }),
      ],
    });
  }, [fault]);

  return <div class="editor" ref={box} />;
}

import type { VNode } from 'preact';
import { useEffect, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Editor } from './model/editor.js';
import { EXAMPLES, type Example } from './model/examples.js';
import { readFile } from './model/read-file.js';
import { Outcome, statusLine } from './outcome.js';
import type { Fault } from './solver/messages.js';
import { type Run, Runner } from './solver/run.js';
import { DEFAULT_SETTINGS, toRequest } from './solver/settings.js';
import { SettingsForm } from './solver/settings-form.js';

const [FIRST] = EXAMPLES;

export function App(): VNode {
  const [loaded, setLoaded] = useState(() => ({ name: FIRST.name, text: FIRST.text() }));
  const [text, setText] = useState(loaded.text);
  const [settings, setSettings] = useState({ ...DEFAULT_SETTINGS, ...FIRST.settings });
  const [run, setRun] = useState<Run>();
  /** What is wrong with a field or a file, before any solving. */
  const [refusal, setRefusal] = useState<Fault>();
  const runner = useRef<Runner>(null);

  function solve(): void {
    try {
      const request = toRequest(text, settings);
      runner.current?.discard();
      runner.current = new Runner(request, setRun);
      setRefusal(undefined);
    } catch (error) {
      setRefusal({ message: (error as Error).message });
    }
  }

  function load(name: string, model: string, changes: Example['settings']): void {
    runner.current?.discard();
    setRun(undefined);
    setRefusal(undefined);
    setLoaded({ name, text: model });
    setText(model);
    setSettings(({ backend }) => ({ ...DEFAULT_SETTINGS, backend, ...changes }));
  }

  function chooseExample(name: string): void {
    const example = EXAMPLES.find((each) => each.name === name);
    if (example) load(name, example.text(), example.settings);
  }

  function open(file: File | undefined): void {
    if (!file) return;
    readFile(file).then(
      (model) => load(file.name, model, {}),
      ({ message }: Error) => setRefusal({ message }),
    );
  }

  useEffect(solve, []);
  // A plain effect waits for the next frame, and a key pressed before then would solve the old text.
  useLayoutEffect(() => {
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener(
      'dragover',
      (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
      { signal },
    );
    addEventListener(
      'drop',
      (event) => {
        if (!event.dataTransfer?.files.length) return;
        event.preventDefault();
        open(event.dataTransfer.files[0]);
      },
      { signal },
    );
    addEventListener(
      'keydown',
      ({ key, ctrlKey, metaKey }) => {
        if (key === 'Enter' && (ctrlKey || metaKey)) solve();
        if (key === 'Escape') runner.current?.stop();
      },
      { signal },
    );
    return () => listening.abort();
  });

  const edited = run !== undefined && run.request.text !== text;
  const fault = refusal ?? (edited ? undefined : run?.fault);
  const source = text === loaded.text ? loaded.name : 'Your own model';
  const sources = new Set([...EXAMPLES.map(({ name }) => name), source]);
  return (
    <main class="page playground">
      <header>
        <h1>Benders decomposition, step by step</h1>
        <p class="muted">The benders-ts playground. Models are solved in your browser, and never leave it.</p>
      </header>
      <form
        aria-label="Model and solver"
        onSubmit={(event) => {
          event.preventDefault();
          solve();
        }}
      >
        <div class="row">
          <div class="field">
            <label for="example">Example</label>
            <select
              id="example"
              value={source}
              onChange={(event) => chooseExample(event.currentTarget.value)}
            >
              {[...sources].map((name) => (
                <option key={name} value={name}>
                  {name}
                </option>
              ))}
            </select>
          </div>
          <label class="button">
            Open a file
            <input
              type="file"
              onChange={({ currentTarget: input }) => {
                open(input.files?.[0]);
                input.value = '';
              }}
            />
          </label>
        </div>
        <Editor text={text} fault={fault} onEdit={setText} />
        <p class="muted hint">Type a model, or drop an LP, MPS or JSON file.</p>
        <SettingsForm settings={settings} onChange={setSettings} />
        <div class="row">
          <button type="submit" class="primary" title="Ctrl+Enter">
            Solve
          </button>
          <button
            type="button"
            title="Escape"
            aria-disabled={run?.phase !== 'solving'}
            onClick={() => runner.current?.stop()}
          >
            Stop
          </button>
        </div>
        <p role="status">{run && !fault && statusLine(run, edited)}</p>
        <p role="alert" class="bad">
          {fault && (fault.line === undefined ? fault.message : `Line ${fault.line}: ${fault.message}`)}
        </p>
      </form>
      <div class="outcome">
        {run && !run.fault ? (
          <Outcome run={run} />
        ) : (
          <p class="muted waiting">Solve the model to see the method at work.</p>
        )}
      </div>
    </main>
  );
}

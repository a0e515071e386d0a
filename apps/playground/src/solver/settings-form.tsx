import { METHODS, type Method } from '@benders-ts/benders';
import type { VNode } from 'preact';
import { BACKENDS } from './messages.js';
import type { Settings } from './settings.js';

const ABOUT: Record<Method, string> = {
  auto: 'Chooses tree, iterative or whole from the structure of the model.',
  bisection: 'Solves each master by asking only whether an integer point exists. Can be stepped through.',
  iterative: 'The classic loop: solve the master to optimality, add cuts, repeat.',
  tree: 'One branch-and-cut tree, with Benders cuts added as it goes.',
  textbook: 'The method as it is taught, with a bisection master. Can be stepped through.',
  whole: 'No decomposition: the backend gets the model as it is.',
};

const DESCENTS: Record<Settings['descent'], string> = {
  doubling: 'τ₀ − (2ⁱ − 1)δ',
  geometric: 'τ₀ − 2ⁱδ',
  linear: 'τ₀ − iδ',
};

interface Props {
  readonly settings: Settings;
  readonly onChange: (settings: Settings) => void;
}

export function SettingsForm({ settings, onChange }: Props): VNode {
  const choice = (
    key: keyof Settings,
    label: string,
    options: readonly (readonly [string, string])[],
  ): VNode => (
    <div class="field">
      <label for={key}>{label}</label>
      <select
        id={key}
        value={settings[key]}
        onChange={(event) => onChange({ ...settings, [key]: event.currentTarget.value })}
      >
        {options.map(([value, text]) => (
          <option value={value}>{text}</option>
        ))}
      </select>
    </div>
  );
  const typed = (key: keyof Settings, label: string, placeholder?: string): VNode => (
    <div class="field">
      <label for={key}>{label}</label>
      <input
        id={key}
        value={settings[key]}
        placeholder={placeholder}
        autocomplete="off"
        onInput={(event) => onChange({ ...settings, [key]: event.currentTarget.value })}
      />
    </div>
  );
  return (
    <>
      <div class="row">
        {choice(
          'backend',
          'Backend',
          BACKENDS.map((name) => [name, name]),
        )}
        {choice(
          'method',
          'Method',
          METHODS.map((name) => [name, name]),
        )}
      </div>
      <p class="muted hint">{ABOUT[settings.method]}</p>
      {settings.method === 'textbook' && (
        <div class="row">
          {typed('firstDual', 'First duals u¹', 'any vertex')}
          {typed('dualCap', 'Cap L on Σu')}
          {typed('epsilon', 'Tolerance ε')}
          {typed('step', 'Step δ')}
          {choice('descent', 'Descent τᵢ', Object.entries(DESCENTS))}
        </div>
      )}
    </>
  );
}

import { useId, type InputHTMLAttributes, type ReactNode } from 'react';
import { MathText, plainText } from './math-text.js';

interface FieldProps<T> {
  readonly label: string;
  readonly value: T;
  onChange(value: T): void;
}

function Field({ label, control }: { label: string; control(id: string): ReactNode }): ReactNode {
  const id = useId();
  return (
    <span className="field">
      <label htmlFor={id}>
        <MathText text={label} />
      </label>
      {control(id)}
    </span>
  );
}

/** A value with its label, or a value that is its own label. */
export type Option = string | readonly [value: string, label: string];

function pairOf(option: Option): readonly [value: string, label: string] {
  return typeof option === 'string' ? [option, option] : option;
}

export function Select(props: FieldProps<string> & { options: readonly Option[] }): ReactNode {
  const { label, value, options, onChange } = props;
  return (
    <Field
      label={label}
      control={(id) => (
        <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
          {options.map(pairOf).map(([key, text]) => (
            <option key={key} value={key}>
              {plainText(text)}
            </option>
          ))}
        </select>
      )}
    />
  );
}

/** A choice among a few parts of a view, all in sight. */
export function Switch(props: FieldProps<string> & { options: readonly Option[] }): ReactNode {
  const { label, value, options, onChange } = props;
  return (
    <span className="switch" role="group" aria-label={label}>
      {options.map(pairOf).map(([key, text]) => (
        <button key={key} aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </span>
  );
}

export function Input({
  label,
  onChange,
  ...rest
}: FieldProps<string> & Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'>): ReactNode {
  return (
    <Field
      label={label}
      control={(id) => (
        <input id={id} spellCheck={false} {...rest} onChange={(e) => onChange(e.target.value)} />
      )}
    />
  );
}

/** Picks one of `count` steps; `text` says what the present one stands for. */
export function Slider(props: FieldProps<number> & { count: number; text: string }): ReactNode {
  const { label, value, count, text, onChange } = props;
  return (
    <Field
      label={label}
      control={(id) => (
        <>
          <input
            id={id}
            type="range"
            max={count - 1}
            value={value}
            aria-valuetext={plainText(text)}
            onChange={(event) => onChange(event.target.valueAsNumber)}
          />
          <output htmlFor={id} aria-hidden>
            <MathText text={text} />
          </output>
        </>
      )}
    />
  );
}

import { useId, type InputHTMLAttributes, type ReactNode } from 'react';
import { MathText, plainText } from './math-text.js';

interface FieldProps<T> {
  readonly label: string;
  readonly value: T;
  onChange(value: T): void;
}

function Field(props: { label: string; id: string; children: ReactNode }): ReactNode {
  return (
    <span className="field">
      <label htmlFor={props.id}>
        <MathText text={props.label} />
      </label>
      {props.children}
    </span>
  );
}

/** A value with its label, or a value that is its own label. */
export type Option = string | readonly [value: string, label: string];

function pairOf(option: Option): readonly [value: string, label: string] {
  return typeof option === 'string' ? [option, option] : option;
}

type ChoiceProps = FieldProps<string> & { readonly options: readonly Option[] };

export function Select({ label, value, options, onChange }: ChoiceProps): ReactNode {
  const id = useId();
  return (
    <Field label={label} id={id}>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map(pairOf).map(([key, text]) => (
          <option key={key} value={key}>
            {plainText(text)}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** A choice among a few parts of a view, all in sight. */
export function Switch({ label, value, options, onChange }: ChoiceProps): ReactNode {
  return (
    <span className="row switch" role="group" aria-label={label}>
      {options.map(pairOf).map(([key, text]) => (
        <button key={key} aria-pressed={key === value} onClick={() => onChange(key)}>
          {text}
        </button>
      ))}
    </span>
  );
}

type InputProps = FieldProps<string> & Omit<InputHTMLAttributes<HTMLInputElement>, 'onChange'>;

export function Input({ label, onChange, ...rest }: InputProps): ReactNode {
  const id = useId();
  return (
    <Field label={label} id={id}>
      <input id={id} spellCheck={false} {...rest} onChange={(e) => onChange(e.target.value)} />
    </Field>
  );
}

/** Picks one of `count` steps; `text` says what the present one stands for. */
export function Slider(props: FieldProps<number> & { count: number; text: string }): ReactNode {
  const { label, value, count, text, onChange } = props;
  const id = useId();
  return (
    <Field label={label} id={id}>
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
    </Field>
  );
}

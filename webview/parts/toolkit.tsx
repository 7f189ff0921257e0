/** The only module that knows the webview UI toolkit, which is no longer maintained and may have to be replaced. */
import { VSCodeButton, VSCodeProgressRing, VSCodeTextArea, VSCodeTextField } from '@vscode/webview-ui-toolkit/react';
import type { ReactNode } from 'react';

interface ButtonProps {
  readonly onClick: () => void;
  readonly icon?: string | undefined;
  readonly secondary?: boolean;
  readonly disabled?: boolean;
  readonly children: ReactNode;
}

export function Button({ onClick, icon, secondary, disabled = false, children }: ButtonProps): ReactNode {
  return (
    <VSCodeButton
      appearance={secondary ? 'secondary' : 'primary'}
      disabled={disabled}
      onClick={() => disabled || onClick()}
    >
      {icon && <span slot="start" className={`codicon codicon-${icon}`} aria-hidden="true" />}
      {children}
    </VSCodeButton>
  );
}

interface FieldProps {
  readonly label: string;
  readonly placeholder: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

function valueOf(event: { target: unknown }): string {
  return (event.target as HTMLInputElement).value;
}

export function SearchField({ label, placeholder, value, onChange }: FieldProps): ReactNode {
  return (
    <VSCodeTextField
      className="field"
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(valueOf(event))}
    >
      <span className="unseen">{label}</span>
      <span slot="start" className="codicon codicon-search" aria-hidden="true" />
    </VSCodeTextField>
  );
}

export function TextArea({ label, placeholder, value, onChange }: FieldProps): ReactNode {
  return (
    <VSCodeTextArea
      className="field"
      rows={2}
      placeholder={placeholder}
      value={value}
      onInput={(event) => onChange(valueOf(event))}
    >
      <span className="unseen">{label}</span>
    </VSCodeTextArea>
  );
}

export function Spinner(): ReactNode {
  return <VSCodeProgressRing />;
}

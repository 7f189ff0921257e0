import { useState, type ReactNode } from 'react';
import { arrivesDone, type Change, type FieldChange, type Review } from '../../src/plan/review/review';
import { capitalised } from '../../src/plan/words';
import { host } from '../host';
import { Icon } from '../parts/icons';
import { Markdown } from '../parts/markdown';
import { setView, toggled, useView } from '../view-state';

export function ChangeRow({ review, change }: { review: Review; change: Change }): ReactNode {
  const { kind, what, title, before, after, fields, reason, conflict } = change;
  const isItem = what === 'goal' || what === 'step' || what === 'task';
  const [isOpen, setIsOpen] = useState(kind === 'changed' || !isItem);
  const name = `${review.id}/${change.id}`;
  const unticked = useView((state) => state.unticked);
  const isUnticked = unticked.includes(name);
  const goesWithAnother = change.dependsOn.some((other) => review.leftOut.includes(other));
  const toggle = (): void => {
    setView({ unticked: toggled(unticked, name) });
    host.postMessage({ type: 'untick', unticked: toggled(unticked, name) });
  };
  // A first vision is for reading, not for comparing with the hints that it replaces.
  const document = what === 'vision' && !fields[0]?.before && fields[0]?.after;
  const journey =
    kind === 'moved' &&
    before &&
    after &&
    `from ${before.id} to ${after.id}${after.parent ? `, in "${after.parent}"` : ''}`;
  return (
    <div
      className={`change ${kind === 'added' && isItem ? what : ''} ${isUnticked || goesWithAnother ? 'left-out' : ''}`}
    >
      <div className="change-top">
        <input
          type="checkbox"
          aria-label={`Include ${title}`}
          checked={!isUnticked && !goesWithAnother}
          disabled={goesWithAnother}
          onChange={toggle}
        />
        <button
          className="line wrapping"
          aria-expanded={fields.length > 0 ? isOpen : undefined}
          onClick={() => setIsOpen(!isOpen)}
        >
          {arrivesDone(change) && <Icon name="pass-filled" tone="done" />}
          <span className="title">{title}</span>
          <span className="note">{journey || (isItem && `${capitalised(what)} ${(after ?? before)?.id ?? ''}`)}</span>
          {fields.length > 0 && <Icon name={isOpen ? 'chevron-up' : 'chevron-down'} />}
        </button>
      </div>
      {reason && <p className="quiet">{reason}</p>}
      {conflict && (
        <p>
          <Icon name="warning" tone="broken" /> {conflict}
        </p>
      )}
      {isOpen && document && <Markdown text={document.replace(/^# Vision\s*\n/, '')} />}
      {isOpen && !document && fields.length > 0 && (
        <dl>
          {fields.map((field) => (
            <Field key={field.label} field={field} />
          ))}
        </dl>
      )}
    </div>
  );
}

/** Lines that go are struck out, and lines that come are marked, unless all of it is new. */
function Field({ field: { label, before, after } }: { field: FieldChange }): ReactNode {
  const [old, now] = [new Set(before.split('\n')), new Set(after.split('\n'))];
  return (
    <>
      <dt>{label}</dt>
      <dd>
        {[...old].map((line) => line && !now.has(line) && <del key={line}>{line}</del>)}
        {after
          .split('\n')
          .map((line, at) =>
            before && line && !old.has(line) ? <ins key={at}>{line}</ins> : <div key={at}>{line}</div>,
          )}
      </dd>
    </>
  );
}

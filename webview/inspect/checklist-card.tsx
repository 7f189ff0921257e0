import { useState, type ReactNode } from 'react';
import { checklistWords, RESULTS, type Checklist, type Result } from '../../src/plan/inspection/checklist';
import { capitalised } from '../../src/plan/words';
import { host, openFile } from '../host';
import { Card } from '../parts/card';
import { Icon, IconButton } from '../parts/icons';
import { Words } from './remarks';

const LOOKS: Readonly<Record<Result | 'untried', { icon: string; tone: string }>> = {
  pass: { icon: 'pass-filled', tone: 'done' },
  fail: { icon: 'error', tone: 'broken' },
  skip: { icon: 'circle-slash', tone: 'waiting' },
  untried: { icon: 'circle-large-outline', tone: 'waiting' },
};

export function ChecklistCard({ checklist, scope }: { checklist: Checklist; scope: string }): ReactNode {
  const { items, file, isSaved } = checklist;
  if (items.length === 0) return undefined;
  const aside = (
    <>
      <span className="quiet">{checklistWords(checklist)}</span>
      {isSaved && <IconButton icon="go-to-file" label="Open the Checklist's File" onClick={() => openFile(file)} />}
    </>
  );
  return (
    <Card icon="tasklist" heading="Try it yourself" aside={aside}>
      <ul className="lines">
        {items.map((item, at) => (
          <li key={`${at} ${item.action} ${item.expected}`}>
            <Trial item={item} scope={scope} isRepeat={item.action === items[at - 1]?.action && !!item.expected} />
          </li>
        ))}
      </ul>
    </Card>
  );
}

interface TrialProps {
  readonly item: Checklist['items'][number];
  readonly scope: string;
  /** It has the same action as the one before, which need not be said again. */
  readonly isRepeat: boolean;
}

function Trial({ item, scope, isRepeat }: TrialProps): ReactNode {
  const { action, expected, result, note = '', isOutOfDate } = item;
  const [isNoting, setNoting] = useState(false);
  const mark = (change: { result?: Result | null; note?: string }): void =>
    host.postMessage({ type: 'mark', scope, item: { action, expected }, ...change });
  const { icon, tone } = LOOKS[result ?? 'untried'];
  return (
    <div className={`entry trial${isRepeat ? ' repeat' : ''}`} role="group" aria-label={`${action}: ${expected}`}>
      <Icon name={isOutOfDate ? 'history' : icon} tone={isOutOfDate ? 'waiting' : tone} />
      <div className="entry-text">
        {!isRepeat && (
          <p className="action">
            <Words text={action} />
          </p>
        )}
        <p>
          {expected && <span className="quiet">You should see: </span>}
          <Words text={expected} /> {isOutOfDate && <span className="tag">files changed since</span>}
        </p>
        {(isNoting || note || result === 'fail') && (
          <input
            key={note}
            type="text"
            aria-label="Note"
            placeholder="What did you see?"
            maxLength={2000}
            defaultValue={note}
            autoFocus={isNoting && !note}
            onBlur={({ target }) => target.value !== note && mark({ note: target.value })}
            onKeyDown={({ key, currentTarget }) => key === 'Enter' && currentTarget.blur()}
          />
        )}
      </div>
      <div className="tools">
        <div className="choices">
          {RESULTS.map((one) => {
            const isSet = one === result && !isOutOfDate;
            return (
              <button key={one} aria-pressed={isSet} onClick={() => mark({ result: isSet ? null : one })}>
                {capitalised(one)}
              </button>
            );
          })}
        </div>
        <IconButton icon="comment" label="Add a Note" onClick={() => setNoting(true)} />
      </div>
    </div>
  );
}

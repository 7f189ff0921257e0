/** All that can be fixed: failed checks, findings and failed checklist items, with one bar to fix the ticked ones. */
import { useState, type ReactNode } from 'react';
import type { Found } from '../../src/plan/inspection/model';
import { checkId, groupsOf, itemId, type ShownInspection } from '../../src/plan/inspection/report';
import { act } from '../host';
import { Card } from '../parts/card';
import { Details } from '../parts/details';
import { IconButton } from '../parts/icons';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';
import { PlaceLink, Words } from './remarks';

/** As many ids as one message to the extension has room for. */
const MOST_AT_ONCE = 300;

interface Entry {
  readonly id: string;
  readonly text: string;
  readonly isSerious: boolean;
  readonly finding?: Found;
  readonly detail: ReactNode;
}

interface Props {
  readonly shown: ShownInspection;
  readonly canRun: boolean;
  readonly before: ReactNode;
  readonly children: ReactNode;
}

export function Findings({ shown, canRun, before, children }: Props): ReactNode {
  const [ticks, setTicks] = useState<Readonly<Record<string, boolean>>>({});
  const isTicked = ({ id, isSerious }: Entry): boolean => ticks[id] ?? isSerious;
  const groups = [
    { heading: 'Failed checks', entries: failedChecks(shown) },
    ...groupsOf(shown).map(({ heading, findings }) => ({ heading, entries: findings.map(findingEntry) })),
  ].filter(({ entries }) => entries.length > 0);
  // Failed items stand in the checklist itself, so that it does not move under the hand that is ticking it.
  const failedItems = shown.checklist?.items.flatMap(({ result }, at) => (result === 'fail' ? itemId(at) : [])) ?? [];
  const ticked = groups.flatMap(({ entries }) => entries.filter(isTicked).map(({ id }) => id));
  const ids = [...failedItems, ...ticked].slice(0, MOST_AT_ONCE);
  const isTidying = shown.kind === 'tidiness';
  return (
    <>
      <div className="page" tabIndex={0}>
        <div className="page-content inspection">
          {before}
          {groups.map(({ heading, entries }) => {
            const isSerious = entries.some((entry) => entry.isSerious);
            return (
              <Card
                key={heading}
                heading={heading}
                icon={isSerious ? 'warning' : isTidying ? 'sparkle' : 'info'}
                look={isSerious ? 'attention' : undefined}
                aside={<span className="quiet">{entries.length}</span>}
              >
                <Some of={entries} first={isSerious ? 20 : 5}>
                  {(entry) => (
                    <Row
                      entry={entry}
                      isTicked={isTicked(entry)}
                      tick={(on) => setTicks({ ...ticks, [entry.id]: on })}
                    />
                  )}
                </Some>
              </Card>
            );
          })}
          {children}
        </div>
      </div>
      {groups.length + failedItems.length > 0 && (
        <div className="decision fix-bar">
          <span className="quiet">
            {ids.length > 0
              ? `${ids.length} chosen${failedItems.length > 0 ? ', counting what failed when you tried it' : ''}. Only what then passes is saved.`
              : `Tick what Claude should ${isTidying ? 'tidy' : 'fix'}.`}
          </span>
          <Button
            icon="tools"
            disabled={!canRun || ids.length === 0}
            onClick={() => act('fixFindings', { key: ids.join(' ') })}
          >
            {isTidying ? 'Tidy These' : 'Fix These'}
          </Button>
        </div>
      )}
    </>
  );
}

function failedChecks({ checks }: ShownInspection): Entry[] {
  return checks.flatMap(({ command, state, failure, output }, at) => {
    const detail = <Details text={output} />;
    return state === 'failed'
      ? { id: checkId(at), text: `The check "${command}" ${failure}.`, isSerious: true, detail }
      : [];
  });
}

function findingEntry(finding: Found): Entry {
  const { fingerprint, message, why, severity, effort, level, confidence } = finding;
  const remark = confidence ? `${confidence} confidence` : effort && level;
  const detail = (
    <p className="quiet">
      <PlaceLink place={finding} /> {remark && <span className="tag">{remark}</span>} {why}
    </p>
  );
  return { id: fingerprint, text: message, isSerious: severity === 'needs-attention', finding, detail };
}

function Row({ entry, isTicked, tick }: { entry: Entry; isTicked: boolean; tick: (on: boolean) => void }): ReactNode {
  const { id: key, text, finding, detail } = entry;
  return (
    <div className="entry">
      <input type="checkbox" aria-label={text} checked={isTicked} onChange={({ target }) => tick(target.checked)} />
      <div className="entry-text">
        <p>
          <Words text={text} />
        </p>
        {detail}
      </div>
      <div className="tools">
        <IconButton icon="add" label="Make It a Task" onClick={() => act('findingToTask', { key })} />
        <IconButton icon="lightbulb" label="Save as an Idea" onClick={() => act('findingToIdea', { key })} />
        {finding && (
          <IconButton icon="eye-closed" label="Dismiss for Good" onClick={() => act('dismissFinding', { key })} />
        )}
      </div>
    </div>
  );
}

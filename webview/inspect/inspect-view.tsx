import { useState, type ReactNode } from 'react';
import { INSPECTION_KINDS, type InspectionKind } from '../../src/plan/inspection/model';
import { verdictWords, type ShownInspection } from '../../src/plan/inspection/report';
import { count, listed } from '../../src/plan/words';
import type { Action } from '../../src/protocol/from-dashboard';
import { act } from '../host';
import { Blank } from '../parts/blank';
import { Card } from '../parts/card';
import { dayWords } from '../parts/dates';
import { Icon } from '../parts/icons';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';
import { useProject, type Board } from '../project-state';
import { ChecklistCard } from './checklist-card';
import { Findings } from './findings';
import { Remark, ReviewCard, RulesCard, UnfixedCard } from './remarks';

const INSPECTION_TITLES = { work: 'Your work', rules: 'Project rules', tidiness: 'Tidiness' } as const;

const KINDS: Readonly<Record<InspectionKind, { action: Action; icon: string; label: string; text: string }>> = {
  work: {
    ...{ action: 'inspect', icon: 'beaker', label: 'Inspect' },
    text: 'See whether what was built is real, connected and working, and get a short list of things to try.',
  },
  rules: {
    ...{ action: 'checkRules', icon: 'law', label: 'Check Against Project Rules' },
    text: "Claude reads the code beside the project's specs, decisions and patterns, and changes nothing.",
  },
  tidiness: {
    ...{ action: 'tidyUp', icon: 'sparkle', label: 'Tidy Up' },
    text: 'Find long, tangled, repeated and unused code. You choose what gets tidied.',
  },
};

export function InspectView({ board: { isTrusted } }: { board: Board }): ReactNode {
  const { inspections = [], doing } = useProject((state) => state.inspecting) ?? {};
  const [latest] = inspections;
  // A new result comes to the front, whatever was chosen before it.
  const [chosen, choose] = useState<{ kind: InspectionKind; after: number | undefined }>();
  const kind = (chosen?.after === latest?.at ? chosen?.kind : undefined) ?? latest?.kind ?? 'work';
  const shown = inspections.find((one) => one.kind === kind);
  const { action, icon, label, text } = KINDS[kind];
  const canRun = isTrusted && doing === undefined;
  return (
    <>
      <div className="inspect-bar">
        <div role="group" aria-label="Kind of inspection" className="choices">
          {INSPECTION_KINDS.map((one) => (
            <button key={one} aria-pressed={one === kind} onClick={() => choose({ kind: one, after: latest?.at })}>
              {INSPECTION_TITLES[one]}
            </button>
          ))}
        </div>
        <p role="status" className="doing">
          {doing && <Icon name="loading~spin" />}
          <span className="title">{doing ?? (!isTrusted && 'Trust this folder to inspect it.')}</span>
        </p>
        {doing && (
          <Button secondary onClick={() => act('stopInspecting')}>
            Cancel
          </Button>
        )}
      </div>
      {shown ? (
        <Findings
          key={`${kind} ${shown.scope.name}`}
          shown={shown}
          canRun={canRun}
          before={<Opening shown={shown} canRun={canRun} />}
        >
          <Closing shown={shown} canRun={canRun} />
        </Findings>
      ) : (
        <Blank icon={icon} title="Not inspected yet" text={text}>
          <Button disabled={!canRun} onClick={() => act(action)}>
            {label}
          </Button>
        </Blank>
      )}
    </>
  );
}

interface Props {
  readonly shown: ShownInspection;
  readonly canRun: boolean;
}

function Opening({ shown, canRun }: Props): ReactNode {
  const { kind, scope, at, wins, fixes } = shown;
  const time = new Date(at).toLocaleTimeString('en-US', { timeStyle: 'short' });
  return (
    <>
      <div className="inspect-heading">
        <div>
          <h1>{scope.title}</h1>
          <p className="finding">{verdictWords(shown)}</p>
          <p className="quiet">
            {scope.files ? count(scope.files.length, 'file') : 'The whole project'} · {dayWords(at)}, {time}
          </p>
        </div>
        <div className="buttons">
          <Button
            secondary
            icon="refresh"
            disabled={!canRun}
            onClick={() => act(KINDS[kind].action, kind === 'work' ? { key: scope.name } : undefined)}
          >
            Inspect Again
          </Button>
          {kind !== 'rules' && (
            <Button secondary disabled={!canRun} onClick={() => act(kind === 'work' ? 'inspectOther' : 'renameInCode')}>
              {kind === 'work' ? 'Choose What to Inspect…' : 'Rename in the Code…'}
            </Button>
          )}
        </div>
      </div>
      {wins.length > 0 && (
        <Card icon="thumbsup" heading="Going well">
          <Some of={wins} first={8}>
            {(win) => <Remark icon="pass-filled" tone="done" text={win} />}
          </Some>
        </Card>
      )}
      <UnfixedCard fixes={fixes.filter(({ isFixed }) => !isFixed)} />
    </>
  );
}

function Closing({ shown, canRun }: Props): ReactNode {
  const { kind, scope, checks, checklist, review, rules, notAnalysed, dismissed } = shown;
  const notRun = checks.filter(({ state }) => state === 'not-run').map(({ command }) => command);
  return (
    <>
      {checklist && <ChecklistCard checklist={checklist} scope={scope.name} />}
      {kind === 'work' && <ReviewCard review={review} canRun={canRun} />}
      {rules && <RulesCard rules={rules} canRun={canRun} />}
      <div className="small-print">
        {notRun.length > 0 && <p>Not run yet: {listed(notRun)}.</p>}
        {kind === 'work' && checks.length === 0 && (
          <p>
            This project has no checks, so none was run.{' '}
            <button className="link" onClick={() => act('setChecks')}>
              Set checks
            </button>
          </p>
        )}
        {notAnalysed.map(({ paths, reason }) => (
          <p key={`${reason} ${paths[0]}`}>
            Not analysed: {listed(paths)} ({reason})
          </p>
        ))}
        {dismissed > 0 && <p>Left out: {count(dismissed, 'dismissed finding')}, listed in .director/DISMISSED.md.</p>}
      </div>
    </>
  );
}

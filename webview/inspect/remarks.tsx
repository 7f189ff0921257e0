/** The parts of an inspection that are only read. */
import type { ReactNode } from 'react';
import type { Fix, Inspection, Place } from '../../src/plan/inspection/model';
import { isInPlan } from '../../src/plan/layout';
import { count, listed } from '../../src/plan/words';
import { act } from '../host';
import { Card } from '../parts/card';
import { Icon } from '../parts/icons';
import { Some } from '../parts/some';
import { Button } from '../parts/toolkit';

export function PlaceLink({ place: { file, line } }: { place: Place }): ReactNode {
  return (
    <button className="link place" onClick={() => act('openPlace', { key: `${line}:${file}` })}>
      {file}:{line}
    </button>
  );
}

/** Plain text, except that what stands between backticks shows as code. */
export function Words({ text }: { text: string }): ReactNode {
  return text.split(/`([^`]+)`/).map((part, at) => (at % 2 === 1 ? <code key={at}>{part}</code> : part));
}

export function Remark(props: { icon: string; tone?: string; text: string; children?: ReactNode }): ReactNode {
  return (
    <div className="entry remark">
      <Icon name={props.icon} tone={props.tone} />
      <div className="entry-text">
        <p>
          <Words text={props.text} />
        </p>
        {props.children}
      </div>
    </div>
  );
}

export function UnfixedCard({ fixes }: { fixes: readonly Fix[] }): ReactNode {
  if (fixes.length === 0) return undefined;
  return (
    <Card icon="tools" heading="What was tried">
      <Some of={fixes}>
        {({ title, outcome, tries }) => (
          <Remark icon="error" tone="broken" text={title}>
            <p className="quiet">{outcome}</p>
            {tries.map((one, at) => (
              <p key={at} className="quiet">
                Try {at + 1}: {one}
              </p>
            ))}
          </Remark>
        )}
      </Some>
    </Card>
  );
}

export function ReviewCard({ review, canRun }: { review: Inspection['review']; canRun: boolean }): ReactNode {
  const button = (
    <Button secondary disabled={!canRun} onClick={() => act('reviewCode')}>
      {review ? 'Review Again' : 'Ask for a Review'}
    </Button>
  );
  return (
    <Card icon="eye" heading="Claude's review" aside={button}>
      <p>
        {review?.summary ??
          'A fresh Claude can hold the code against what each task promised, and write you a better checklist. It can only read.'}
      </p>
      <Some of={review?.verdicts.filter(({ verdict }) => verdict === 'met') ?? []}>
        {({ text, reason, evidence }) => (
          <Remark icon="pass-filled" tone="done" text={text}>
            <p className="quiet">
              {evidence.map((place, at) => (
                <PlaceLink key={at} place={place} />
              ))}{' '}
              {reason}
            </p>
          </Remark>
        )}
      </Some>
      {review?.drift && (
        <p>
          <strong>Drift from your vision:</strong> {review.drift}
        </p>
      )}
    </Card>
  );
}

export function RulesCard({ rules, canRun }: { rules: NonNullable<Inspection['rules']>; canRun: boolean }): ReactNode {
  const { sources, missingSpecs } = rules;
  const button = (
    <Button secondary disabled={!canRun} onClick={() => act('draftSpecs')}>
      Draft Specs
    </Button>
  );
  return (
    <Card icon="law" heading="The rules" aside={(missingSpecs.length > 0 || sources.length === 0) && button}>
      <p>
        {sources.length > 0
          ? `Checked against ${sourceWords(sources)}.`
          : "Director looks in docs/specs, docs/adr, patterns/good, patterns/bad, CLAUDE.md and your steps' locked decisions."}
      </p>
      <Some of={missingSpecs}>{(text) => <Remark icon="new-file" text={`No spec yet: ${text}`} />}</Some>
    </Card>
  );
}

/** The paths of steps would tell the user nothing. */
function sourceWords(sources: readonly string[]): string {
  const files = sources.filter((file) => !isInPlan(file));
  const steps = sources.length - files.length;
  return listed([...(steps > 0 ? [`the decisions of ${count(steps, 'step')}`] : []), ...files], 6);
}

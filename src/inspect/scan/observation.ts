import { createHash } from 'node:crypto';
import { withoutSecrets } from '../secrets';
import { KINDS, type Finding, type Kind } from './finding';

/** What a rule saw, before it is put into a finding. */
export interface Observation {
  readonly kind: Kind;
  readonly file: string;
  readonly line: number;
  readonly subject: string;
  readonly message: string;
  /** Only for what is broken or unfinished beyond doubt. */
  readonly sure?: boolean;
}

/** Orders observations by place and gives each its finding. Twins in one file are told apart by their order. */
export function toFindings<Seen extends Observation>(observations: readonly Seen[]): [Finding, Seen][] {
  const twins = new Map<string, number>();
  return observations
    .toSorted((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.line - b.line)
    .map((seen) => {
      const { kind, file, line } = seen;
      const subject = withoutSecrets(seen.subject);
      const identity = [kind, file, subject].join('\0');
      const nth = twins.get(identity) ?? 0;
      twins.set(identity, nth + 1);
      const fingerprint = createHash('sha256').update(`${identity}\0${nth}`).digest('hex').slice(0, 10);
      const severity = seen.sure ? 'needs-attention' : 'worth-checking';
      const message = withoutSecrets(seen.message);
      return [{ severity, kind, file, line, message, why: KINDS[kind][1], subject, fingerprint }, seen];
    });
}

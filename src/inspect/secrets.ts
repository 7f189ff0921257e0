/** Recognises credentials by the shapes that their issuers give them. */
import { createHash } from 'node:crypto';
import path from 'node:path';

const SHAPES: readonly (readonly [string, RegExp])[] = [
  ['a private key', /-----BEGIN (?:[A-Z]+ )?PRIVATE KEY(?: BLOCK)?-----(?:\s*$|\\n[\w+/]{20})/],
  ['an AWS access key', /\b(?:AKIA|ASIA)[0-9A-Z]{16}\b/],
  ['an Anthropic API key', /\bsk-ant-[a-z]+\d*-[\w-]{20,}/],
  ['an OpenAI API key', /\bsk-(?:(?:proj|svcacct|admin)-[\w-]{32,}|[A-Za-z0-9]{40,})/],
  ['a Stripe key', /\b[sr]k_live_[A-Za-z0-9]{20,}/],
  ['a GitHub token', /\b(?:gh[pousr]_[A-Za-z0-9]{36,}|github_pat_\w{50,})/],
  ['a GitLab token', /\bglpat-[\w-]{20,}/],
  ['a Slack token', /\bxox[abprs]-\d{8,}-[\w-]{10,}/],
  ['a Google client secret', /\bGOCSPX-[\w-]{24,}/],
  ['a SendGrid key', /\bSG\.[\w-]{22}\.[\w-]{43}/],
  ['an npm token', /\bnpm_[A-Za-z0-9]{36}\b/],
  [
    'a database password',
    /\b(?:postgres(?:ql)?|mysql|mongodb(?:\+srv)?|rediss?):\/\/[^\s:@/]{0,64}:(?!pass|secret|your)[^\s@/${}<>[\]]{8,128}@(?!127\.|0\.0\.|[\w.-]{0,64}example)[\w-]{1,64}\.[a-z]/i,
  ],
];

/** Written on a line, this says that what looks like a secret there is meant to be public. */
export const ALLOW_MARK = 'not-a-secret';

const TEMPLATE = /[._-](?:example|sample|template|dist|defaults)\b/i;
const PLACEHOLDER = /example|x{6}|your|placeholder|dummy|fake/i;
const MADE_UP = /(.)\1{7}|123456|abcdef|password|changeme/i;

/** What kind of secret a line holds, if any. In documents and templates, an obvious placeholder is none. */
export function secretOn(line: string, file: string): string | undefined {
  if (line.includes(ALLOW_MARK)) return undefined;
  const explains = TEMPLATE.test(file) || /\.(?:mdx?|rst)$/i.test(file);
  return SHAPES.find(([, shape]) => {
    const found = shape.exec(line)?.[0];
    return found && !(explains && PLACEHOLDER.test(found));
  })?.[0];
}

export interface Secret {
  readonly what: string;
  readonly offset: number;
  /** Tells one secret from another, and is too short to give either away. */
  readonly digest: string;
  /** False for a placeholder, and for the heading of a key with no key under it. */
  readonly isLikelyReal: boolean;
}

const ANY_SHAPE = SHAPES.map(([, shape]) => new RegExp(shape, `${shape.flags}gm`));
/** Taking the rest of the line along, so that a long one is not gone through again for each secret on it. */
const FIRST_ON_LINE = ANY_SHAPE.map(({ source, flags }) => new RegExp(`(${source}).*`, flags));

/** The secrets in a whole file, one for each line that has any. */
export function secretsIn(text: string, file: string): Secret[] {
  const byLine = new Map<number, Secret>();
  for (const { 1: found = '', index: offset } of FIRST_ON_LINE.flatMap((shape) => [...text.matchAll(shape)])) {
    const start = text.lastIndexOf('\n', offset) + 1;
    if (byLine.has(start)) continue;
    const end = text.indexOf('\n', offset);
    const what = secretOn(text.slice(start, end < 0 ? undefined : end), file);
    const isKey = found.startsWith('-----');
    const value = isKey ? /^[^\n\\]*(?:\s+|\\n)([\w+/]{40,})/.exec(text.slice(offset, offset + 200))?.[1] : found;
    const isLikelyReal = value !== undefined && !PLACEHOLDER.test(value) && !MADE_UP.test(value);
    const digest = createHash('sha256')
      .update(value ?? '')
      .digest('hex')
      .slice(0, 3);
    if (what) byLine.set(start, { what, offset, digest, isLikelyReal });
  }
  return [...byLine.values()];
}

/** For text that is quoted from a project's files. */
export function withoutSecrets(text: string): string {
  return ANY_SHAPE.reduce((rest, shape) => rest.replace(shape, '[hidden]'), text);
}

export function isEnvFile(file: string): boolean {
  const name = path.posix.basename(file);
  return /^\.env(?:\.|$)|\.env$/i.test(name) && !TEMPLATE.test(`.${name}`) && !/\.[cm]?[jt]s$/.test(name);
}

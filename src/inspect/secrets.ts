/** Recognises credentials by the shapes that their issuers give them. */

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

/** What kind of secret a line holds, if any. In documents and templates, an obvious placeholder is none. */
export function secretOn(line: string, file: string): string | undefined {
  if (line.includes(ALLOW_MARK)) return undefined;
  const explains = TEMPLATE.test(file) || /\.(?:mdx?|rst)$/i.test(file);
  return SHAPES.find(([, shape]) => {
    const found = shape.exec(line)?.[0];
    return found && !(explains && PLACEHOLDER.test(found));
  })?.[0];
}

export function isEnvFile(file: string): boolean {
  const name = file.slice(file.lastIndexOf('/') + 1);
  return /^\.env(?:\.|$)|\.env$/i.test(name) && !TEMPLATE.test(`.${name}`) && !/\.[cm]?[jt]s$/.test(name);
}

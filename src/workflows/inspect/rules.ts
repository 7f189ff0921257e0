/** Holds the code against the rules that the project has written down, with one reviewer for each area it has. */
import * as z from 'zod/mini';
import { defineTool, words, type Tool } from '../../agent/tool';
import { shortDigest } from '../../inspect/digest';
import { Inventory } from '../../inspect/scan/inventory';
import { isInForce } from '../../plan/documents/decision';
import { DirectorError, explain } from '../../plan/error';
import { LEVELS, RULES_REPORT, type Found, type Inspection, type RulesReport } from '../../plan/inspection/model';
import { oneLine } from '../../plan/words';
import { decisionRecords } from '../../project/decision-records';
import { historyIfAny } from '../../project/git/repository';
import { differences, isWork, snapshot } from '../../project/git/trees';
import { storeInspection } from '../../project/inspections';
import { Project } from '../../project/project';
import type { Talk, Workflow } from '../conversation/workflow';
import { assertIsUser } from '../user';
import { consult, questionOf, recordAnswer, type Consultant } from './consult';
import { CITATION, Evidence } from './evidence';
import prompt from './rules.md';
import { EVERYTHING, lockedDecisions } from './scope';

export const BRANCH = 'branch';

const RULES = /^(?:docs\/(?:specs|adrs?)\/|patterns\/(?:good|bad)[/.]|(?:.*\/)?CLAUDE\.md$)/;
const CODE =
  /\.(?:[cm]?[jt]sx?|vue|svelte|astro|py|rb|go|rs|java|kt|swift|c|cc|cpp|h|cs|php|dart|exs?|scala|sh|sql|html)$/;
const DOCS = /^(?:README[^/]*|docs\/(?!specs\/|adrs?\/).*\.(?:mdx?|rst|txt))$/i;
const CI =
  /^(?:\.github\/workflows\/|\.circleci\/|\.buildkite\/|\.ci\/|\.gitlab-ci\.yml$|Jenkinsfile$|azure-pipelines\.yml$)/;
const INFRASTRUCTURE =
  /(?:^|\/)(?:Dockerfile[^/]*|(?:docker-)?compose[^/]*\.ya?ml|[^/]+\.(?:tf|bicep)|Chart\.yaml|(?:fly|netlify|wrangler)\.toml|(?:vercel|cdk)\.json|serverless\.ya?ml)$|^(?:k8s|kubernetes|helm)\//;

/** An area is reviewed if the project `has` such files, and some file in scope is of a kind that it is `about`. */
const AREAS: Readonly<Record<string, { has: RegExp; about: readonly RegExp[]; task: string }>> = {
  source: { has: CODE, about: [CODE], task: 'Does the code keep to the decisions, conventions and patterns?' },
  features: { has: /^docs\/specs\//, about: [CODE, RULES], task: 'Does the product do what each spec says?' },
  'docs drift': {
    has: DOCS,
    about: [CODE, DOCS],
    task: 'Do the docs, which count as rules here, still tell the truth?',
  },
  CI: { has: CI, about: [CI], task: 'Do the automated builds and tests keep to the rules?' },
  infrastructure: { has: INFRASTRUCTURE, about: [INFRASTRUCTURE], task: 'Does the deployment keep to the rules?' },
  'missing requirements': {
    has: CODE,
    about: [CODE],
    task: 'Which important behaviour does no spec describe? Name each under missingSpecs, in a line.',
  },
};

const QUESTION = z.object({
  area: z._default(z.string(), 'source'),
  sources: z._default(z.array(z.string()), []),
  files: z.optional(z.array(z.string())),
});

const REPORT = z.object({
  findings: z.array(
    z.object({
      level: z.enum(LEVELS),
      message: words(500, 'What is wrong, in one plain sentence.'),
      why: words(1000, 'Why it matters, and what to do.'),
      rule: CITATION,
      place: z.optional(CITATION),
    }),
  ),
  missingSpecs: z._default(z.array(words(300, 'Behaviour that no spec describes.')).check(z.maxLength(20)), []),
});

export const rulesReview: Workflow = {
  name: 'rules-review',
  title: 'Check Against Project Rules',
  role: 'verifier',
  isUnattended: true,
  prompt,
  context: (talk) => {
    const { area, sources, files } = questionOf(talk, QUESTION);
    return [
      { tag: 'area', text: `${area}: ${AREAS[area]?.task ?? ''}` },
      {
        tag: 'rules',
        text: `In a STEP.md, only the locked decisions are rules.\n${sources.join('\n')}`,
        trim: 'notes',
      },
      { tag: 'files', text: files?.join('\n') ?? 'The whole project.', trim: 'step' },
    ];
  },
  tools: (talk) => [reportTool(talk)],
};

function reportTool(talk: Talk): Tool {
  return defineTool('report_findings', 'Hand in all that you found in your area.', REPORT, (report) => {
    const { area, sources } = questionOf(talk, QUESTION);
    const evidence = new Evidence(talk.root);
    const findings = report.findings.map(({ level, message, why, ...cited }): Found => {
      const rule = evidence.place(cited.rule);
      if (!sources.includes(rule.file) && !(area === 'docs drift' && DOCS.test(rule.file)))
        evidence.fault(`${rule.file} is not one of this project's rules.`);
      const place = cited.place ? evidence.place(cited.place) : rule;
      const quotes = [cited.rule.quote, cited.place?.quote ?? ''].map(oneLine);
      return {
        ...{ ...place, level, message, kind: 'rule', subject: area },
        severity: level === 'critical' || level === 'high' ? 'needs-attention' : 'worth-checking',
        why: `${why} The rule, in ${rule.file}:${rule.line}: "${quotes[0]}"`,
        fingerprint: shortDigest('rule', rule.file, place.file, ...quotes),
      };
    });
    evidence.assertSound();
    return recordAnswer(talk, { findings, missingSpecs: report.missingSpecs });
  });
}

export async function checkRules(consultant: Consultant, onlyBranch: boolean): Promise<Inspection> {
  assertIsUser('check the project against its rules');
  const { root, signal } = consultant;
  const project = new Project(root);
  const all = [...new Inventory(root).files];
  const files = onlyBranch ? await changedOnBranch(root) : undefined;
  const decided = project.plan.steps.filter((step) => lockedDecisions(project, step).length > 0);
  const lapsed = decisionRecords(project).flatMap((record) => (isInForce(record) ? [] : record.file));
  const written = all.filter((file) => RULES.test(file) && !lapsed.includes(file));
  const sources = [...written, ...decided.map(({ file }) => file)];
  const wanted = Object.entries(sources.length > 0 ? AREAS : {})
    .filter(([, { has }]) => all.some((file) => has.test(file)))
    .filter(([, { about }]) => (files ?? all).some((file) => about.some((kind) => kind.test(file))))
    .map(([area]) => area);

  const outcomes = await Promise.all(
    wanted.map(async (area) => ({
      area,
      report: await consult(rulesReview, { area, sources, files }, RULES_REPORT, consultant).catch(explain),
    })),
  );
  signal.throwIfAborted();
  const failed = outcomes.flatMap(({ area, report }) => (report instanceof DirectorError ? { area, report } : []));
  const done = outcomes.flatMap(({ area, report }) => (report instanceof DirectorError ? [] : { area, ...report }));
  if (failed[0] && done.length === 0) throw failed[0].report;
  const missingSpecs = [...new Set(done.flatMap((report) => report.missingSpecs))];
  const title = `Project rules: ${onlyBranch ? "this branch's changes" : 'all the code'}`;
  return storeInspection(root, {
    ...{ kind: 'rules', at: Date.now(), scope: { name: onlyBranch ? BRANCH : EVERYTHING, title, files } },
    ...{ checks: [], fixes: [], analysed: { files: (files ?? all).length, lines: 0 }, findings: ranked(done) },
    notAnalysed: failed.map(({ area, report }) => ({ paths: [area], reason: report.message })),
    rules: { sources, areas: done.map(({ area }) => area), missingSpecs },
  });
}

/** Where two reviewers saw the same thing, the graver view stands. */
function ranked(reports: readonly RulesReport[]): Found[] {
  return LEVELS.flatMap((level) =>
    reports.flatMap(({ findings }) => findings.filter((one) => one.level === level)),
  ).filter((finding, at, findings) => findings.findIndex((one) => one.fingerprint === finding.fingerprint) === at);
}

/** Since the branch left the main one, unsaved changes included. */
async function changedOnBranch(root: string): Promise<string[]> {
  const repository = await historyIfAny(root);
  for (const main of ['origin/HEAD', 'main', 'master']) {
    const base = await repository?.attempt(['merge-base', 'HEAD', main]);
    if (!repository || !base?.ok) continue;
    const changes = (await differences(repository, base.out, await snapshot(repository))).filter(isWork);
    if (changes.length > 0) return changes.map(({ file }) => file);
    throw new DirectorError('This branch has no changes of its own. Check all the code instead.');
  }
  throw new DirectorError('There is no main branch to compare this one with. Check all the code instead.');
}

/** The quick change that drafts the specs which a check found missing. */
export function specsRequest(missing: readonly string[]): string {
  const what = missing.length > 0 ? missing.map((line) => `- ${line}`).join('\n') : '- Each main feature';
  return `Draft the missing specs in docs/specs/, one short Markdown file each. Say what the code does today, mark each as a draft, and change no code.\n\n${what}`;
}

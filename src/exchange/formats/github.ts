/** Issues as GitHub's REST API gives them, or as `gh issue list --json` does. */
import * as z from 'zod/mini';
import { categoryFrom, commentsText, DETAILS, facts, priorityFrom, type Batch, type Entry } from '../batch';
import { hasField, TEXT, validated, type Located } from '../records';

const PERSON = z.object({ login: TEXT });
const ISSUE = z.object({
  number: z.int(),
  title: z.string(),
  // Without it, every closed issue would come in as open.
  state: z.string(),
  body: TEXT,
  state_reason: TEXT,
  stateReason: TEXT,
  url: TEXT,
  html_url: TEXT,
  parent_issue_url: TEXT,
  pull_request: z.optional(z.unknown()),
  type: z.nullish(z.object({ name: TEXT })),
  labels: z.nullish(z.array(z.union([z.string(), z.object({ name: z.string() })]))),
  assignees: z.nullish(z.array(PERSON)),
  milestone: z.nullish(
    z.object({ number: z.nullish(z.int()), title: z.string(), description: TEXT, due_on: TEXT, dueOn: TEXT }),
  ),
  comments: z.nullish(z.union([z.number(), z.array(z.object({ author: z.nullish(PERSON), body: TEXT }))])),
  issue_dependencies_summary: z.nullish(z.object({ blocked_by: z.number() })),
  /** Added by our own fetch, which asks for them issue by issue. */
  blockers: z.optional(z.array(z.object({ html_url: z.string() }))),
});

type Issue = z.infer<typeof ISSUE>;

const REPOSITORY = String.raw`[\w.-]{1,100}/[\w.-]{1,100}`;
const ADDRESS = new RegExp(String.raw`/(${REPOSITORY})/(issues|pull)/(\d+)$`);
const MENTION = String.raw`(?:https://github\.com/(${REPOSITORY})/(?:issues|pull)/|(?<![\w&/])(${REPOSITORY})?#)(\d{1,9})\b`;
const DEPENDS = new RegExp(
  String.raw`(?<!(?:not|n't|longer) )\b(?:depends?|dependent|blocked) (?:on|by)(?:(?:[\s:,*_&-]|and|\[[ x]\]){1,20}${MENTION})+`,
  'gi',
);
const CODE = /```[^]*?(?:```|$)|<!--[^]*?(?:-->|$)|`[^`\n]*`/g;

export function isGitHub(value: unknown): boolean {
  return hasField(value, 'number') && hasField(value, 'title');
}

export function readGitHub(records: readonly Located[]): Batch {
  const issues = records
    .map((record) => validated(ISSUE, record, 'a GitHub issue'))
    .sort((a, b) => a.number - b.number);
  const milestones = new Map(issues.flatMap(milestoneOf).map((entry) => [entry.source, entry]));
  const [name, ...others] = new Set(issues.map(repositoryOf));
  return {
    format: 'github',
    name: others.length === 0 ? name : undefined,
    entries: [...milestones.values(), ...issues.map(entryOf)],
  };
}

function entryOf(issue: Issue): Entry {
  const repository = repositoryOf(issue);
  const source = sourceOf(repository, issue.number);
  const labels = (issue.labels ?? []).map((label) => (typeof label === 'string' ? label : label.name));
  const prose = (issue.body ?? '').replace(CODE, ' ');
  const mentionsIn = (text: string): string[] =>
    [...text.matchAll(new RegExp(MENTION, 'g'))].map(([, linked, named, number]) =>
      sourceOf(linked ?? named ?? repository, number),
    );
  const needs = [
    ...mentionsIn(prose.match(DEPENDS)?.join(' ') ?? ''),
    ...(issue.blockers ?? []).flatMap(({ html_url: address }) => sourceAt(address) ?? []),
  ];
  const links = [...new Set(mentionsIn(prose))].filter((other) => other !== source && !needs.includes(other));
  const priorities = labels.flatMap((label) => (/^\d/.test(label) ? [] : (priorityFrom(label) ?? [])));
  const hasUnlistedBlockers = !issue.blockers && !!issue.issue_dependencies_summary?.blocked_by;
  return {
    source,
    title: issue.title,
    skipped: whySkipped(issue),
    parent: sourceAt(issue.parent_issue_url) ?? milestoneOf(issue)[0]?.source,
    category: categoryFrom([issue.type?.name, ...labels]),
    done: issue.state.toLowerCase() === 'closed',
    needs,
    description: issue.body ?? undefined,
    priority: priorities.length > 0 ? Math.min(...priorities) : undefined,
    labels,
    notes: hasUnlistedBlockers
      ? ['The file does not say which issues block it. Import the repository to get them.']
      : [],
    sections: {
      Comments: commentsText(
        (Array.isArray(issue.comments) ? issue.comments : []).map(({ author, body }) => ({
          author: author?.login,
          text: body,
        })),
      ),
      Links: facts(links.map((other) => ['mentions', other.replace(/^github:/, '')])),
      [DETAILS]: facts([
        ['Assignee', issue.assignees?.map(({ login }) => login)],
        ['Address', issue.html_url ?? issue.url],
      ]),
    },
  };
}

function whySkipped(issue: Issue): string | undefined {
  if (issue.pull_request || addressOf(issue)?.[2] === 'pull') return 'a pull request';
  const reason = (issue.state_reason ?? issue.stateReason)?.toLowerCase();
  if (reason === 'not_planned') return 'closed as not planned';
  return reason === 'duplicate' ? 'closed as a duplicate' : undefined;
}

function milestoneOf(issue: Issue): Entry[] {
  const { milestone } = issue;
  if (!milestone || whySkipped(issue)) return [];
  const { number, title, description } = milestone;
  return [
    {
      source: `github:${repositoryOf(issue)}/milestone/${number ?? title}`,
      ...{ title, description: description ?? undefined, isGroup: true, isHeading: true },
      sections: { [DETAILS]: facts([['Due', (milestone.due_on ?? milestone.dueOn)?.slice(0, 10)]]) },
    },
  ];
}

function addressOf(issue: Issue): RegExpExecArray | null {
  return ADDRESS.exec(issue.html_url ?? issue.url ?? '');
}

function repositoryOf(issue: Issue): string {
  return addressOf(issue)?.[1]?.toLowerCase() ?? '';
}

function sourceAt(address: string | null | undefined): string | undefined {
  const [, repository, , number] = ADDRESS.exec(address ?? '') ?? [];
  return repository && sourceOf(repository, number);
}

function sourceOf(repository: string, number: string | number | undefined): string {
  return `github:${repository.toLowerCase()}#${Number(number)}`;
}

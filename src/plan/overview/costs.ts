import { Page } from '../books/page';
import { childrenOf, itemsOf, type Goal, type Item, type PlanTree, type Step, type Task } from '../model';
import { addUsage, parseUsage, type Usage } from '../usage';
import { tasksByTitle } from './activity';
import type { Costs } from './model';

const SECTION = 'Cost Summary';
const TASK_LINE = /^- [\d-]{10}: Task ([\d.]+), (.*) -- (.*)$/s;
const PART_LINE = /^[\s#*_|>+-]*(?:\d+[.)]\s*)?[*_]{0,6}(goal|step)\s+(?:(\d+)\.)?(\d+)(.*)$/is;
const NOTHING: Usage = { tokens: 0, dollars: 0, estimated: false };

/**
 * What each part of the plan cost, from STATE.md's Cost Summary. Its lines find their item by title, since numbers
 * change. `saved` is what the saves record, which serves where no line does. `rate` prices bare token counts.
 */
export function readCosts(
  state: string,
  plan: PlanTree,
  saved: ReadonlyMap<Task, Usage>,
  rate: number,
): Costs | undefined {
  const page = new Page(state);
  const lines = page.linesIn(SECTION).map((at) => page.line(at));
  const ofTasks = new Map([...saved, ...taskCosts(lines, plan, saved, rate)]);
  const stated = statedCosts(lines, plan, rate);
  // The plugin's figure for a goal includes its figures for the steps, but not what Director built.
  const statedFor = (item: Item): Usage => larger(stated.get(item) ?? NOTHING, sum(childrenOf(item).map(statedFor)));
  const builtFor = (item: Item): Usage =>
    item.kind === 'task' ? (ofTasks.get(item) ?? NOTHING) : sum(childrenOf(item).map(builtFor));
  const costOf = (item: Item): Usage => addUsage(statedFor(item), builtFor(item));

  const placed = sum(plan.goals.map(costOf));
  const total = larger(parseUsage(page.field(SECTION, 'Total') ?? '', rate) ?? NOTHING, placed);
  if (!isSomething(total)) return undefined;
  const parts = itemsOf(plan).map((item) => [item.key, costOf(item)] as const);
  const rest = { ...total, tokens: total.tokens - placed.tokens, dollars: Math.max(0, total.dollars - placed.dollars) };
  return {
    total,
    byKey: Object.fromEntries(parts.filter(([, usage]) => isSomething(usage))),
    unplaced: rest.tokens >= 1 ? rest : undefined,
  };
}

/** From the line that Director adds for each build. */
function taskCosts(
  lines: readonly string[],
  plan: PlanTree,
  saved: ReadonlyMap<Task, Usage>,
  rate: number,
): Map<Task, Usage> {
  const titles = tasksByTitle(plan);
  const costs = new Map<Task, Usage>();
  for (const line of lines) {
    const [, id, title = '', cost = ''] = TASK_LINE.exec(line) ?? [];
    const named = titles.get(title) ?? [];
    // The saves tell tasks of one title apart better than an old number does.
    if (named.length > 1 && named.some((one) => saved.has(one))) continue;
    const task = named.length > 1 ? named.find((one) => one.id === id) : named[0];
    const usage = parseUsage(cost, rate);
    if (task && usage) costs.set(task, addUsage(costs.get(task) ?? NOTHING, usage));
  }
  return costs;
}

/** From lines such as `Goal 1: Name -- ~57,000 tokens ($0.86)`, or such a heading with the figure below it. */
function statedCosts(lines: readonly string[], plan: PlanTree, rate: number): Map<Item, Usage> {
  const costs = new Map<Item, Usage>();
  let goal = plan.goals.length === 1 ? plan.goals[0] : undefined;
  let item: Goal | Step | undefined;
  for (const line of lines) {
    if (TASK_LINE.test(line) || /^\W*total\b/i.test(line)) continue;
    const [, level, goalNumber, number, rest = line] = PART_LINE.exec(line) ?? [];
    const among = <Part extends Item>(parts: readonly Part[] = []): Part | undefined => {
      const titled = parts.filter(({ title }) => rest.includes(title)).sort((a, b) => b.title.length - a.title.length);
      return titled[0] ?? parts.find((part) => part.number === Number(number));
    };
    if (level?.toLowerCase() === 'goal') item = goal = among(plan.goals);
    else if (level) item = among((goalNumber ? plan.goals.find(({ id }) => id === goalNumber) : goal)?.steps);
    const usage = item && !costs.has(item) && parseUsage(rest.replace(item.title, ''), rate);
    if (item && usage) costs.set(item, usage);
  }
  return costs;
}

function sum(usages: readonly Usage[]): Usage {
  return usages.reduce(addUsage, NOTHING);
}

function larger(a: Usage, b: Usage): Usage {
  return (b.tokens - a.tokens || b.dollars - a.dollars) > 0 ? b : a;
}

function isSomething({ tokens, dollars }: Usage): boolean {
  return tokens > 0 || dollars > 0;
}

/** The figures in plain words. */
import type { Task } from '../model';
import { count, listed, nameOf } from '../words';
import type { Figures } from './figures';
import { spanWords } from './history';
import { PACE_DAYS, STALE_DAYS } from './pace';

export interface Insight {
  readonly kind:
    'cycles' | 'criticalPath' | 'unlocks' | 'quickWins' | 'bottlenecks' | 'tracks' | 'slack' | 'stale' | 'forecast';
  readonly heading: string;
  readonly sentence: string;
  readonly reason: string;
  /** Set where something is wrong, and not just worth knowing. */
  readonly needsAttention?: boolean;
  /** The tasks concerned, the most telling first, each with a few words. There can be thousands. */
  readonly tasks: readonly { readonly task: Task; readonly note: string }[];
}

type Card = Omit<Insight, 'kind'> | undefined;

const SIZES = 'A small task counts as 1 point, a medium one as 2 and a large one as 4.';

function cycles({ cycles: found, stuck }: Figures): Card {
  const [first] = found;
  if (!first) return undefined;
  const others =
    found.length > 1 ? `, and there ${found.length > 2 ? 'are' : 'is'} ${count(found.length - 1, 'more circle')}` : '';
  return {
    heading: 'Going in circles',
    sentence: `${listed(first.map(nameOf))} ${first.length > 1 ? 'need each other' : 'needs itself'}${others}.`,
    reason: `${count(stuck.length, 'task')} can never start, and the other insights on timing leave that work out. Remove one need from each circle.`,
    needsAttention: true,
    tasks: found.flatMap((cycle, at) => cycle.map((task) => ({ task, note: `circle ${at + 1}` }))),
  };
}

function criticalPath({ criticalPath: path, points }: Figures): Card {
  const [first] = path;
  if (!first) return undefined;
  return {
    heading: 'Critical path',
    sentence:
      path.length > 1
        ? `${count(path.length, 'task')} have to be built one after another, starting with ${nameOf(first)}.`
        : `No chain of tasks takes longer than ${nameOf(first)} by itself.`,
    reason: `This is the longest chain, at ${points.critical} of the ${count(points.total, 'point')} left, so any delay here delays the finish. ${SIZES}`,
    tasks: path.map((task) => ({ task, note: task.source.size ?? 'no size' })),
  };
}

function unlocks({ unlocks: ranking }: Figures): Card {
  const [best] = ranking;
  if (!best) return undefined;
  return {
    heading: 'Unlocks the most',
    sentence: `${nameOf(best.task)} opens the way to ${count(best.count, 'task')}.`,
    reason: 'Of the tasks that are ready, none has more work waiting for it, directly or further down the line.',
    tasks: ranking.map((one) => ({ task: one.task, note: `unlocks ${count(one.count, 'task')}` })),
  };
}

function quickWins({ quickWins: wins }: Figures): Card {
  const [best] = wins;
  if (!best) return undefined;
  return {
    heading: 'Quick wins',
    sentence: `${wins.length > 1 ? `${count(wins.length, 'task')} are` : `${nameOf(best.task)} is`} within easy reach.`,
    reason: 'A quick win is ready now, and is either small or the last piece of a step.',
    tasks: wins.map(({ task, finishesStep, unlocks: amount }) => ({
      task,
      note: [task.source.size, finishesStep && 'finishes its step', amount > 0 && `unlocks ${count(amount, 'task')}`]
        .filter(Boolean)
        .join(', '),
    })),
  };
}

function bottlenecks({ bottlenecks: found }: Figures): Card {
  const [worst] = found;
  if (!worst) return undefined;
  return {
    heading: 'Bottlenecks',
    sentence: `${count(worst.waiting.length, 'task')} will be left waiting for ${nameOf(worst.task)} alone.`,
    reason: 'Everything else they need can be finished sooner. Making it smaller lets them all start earlier.',
    tasks: found.map(({ task, waiting }) => ({ task, note: `holds up ${count(waiting.length, 'task')}` })),
  };
}

function tracks({ tracks: found, agents: { helpful, ready }, points }: Figures): Card {
  if (helpful === 0 || (found.length === 1 && found[0]?.length === 1)) return undefined;
  const shape =
    found.length > 1 ? `${count(found.length, 'track')} can run side by side` : 'All that is left is connected';
  return {
    heading: 'Side by side',
    sentence: `${shape}. ${helpful > 1 ? `Up to ${count(helpful, 'agent')} would help` : 'One agent is enough'}.`,
    reason: `${found.length > 1 ? 'No track needs anything from another. ' : ''}Of ${count(points.total, 'point')} left, ${points.critical} must be built in order, which keeps ${(points.total / points.critical).toFixed(1)} agents busy on average. ${count(ready, 'task')} ${ready === 1 ? 'is' : 'are'} ready now.`,
    tasks: (found.length > 1 ? found : []).flatMap((track, at) =>
      track.slice(0, 1).map((task) => ({ task, note: `track ${at + 1}, ${count(track.length, 'task')}` })),
    ),
  };
}

function slack(figures: Figures): Card {
  const spare = [...figures.slack].filter(([, points]) => points > 0).sort(([, a], [, b]) => b - a);
  if (spare.length === 0) return undefined;
  return {
    heading: 'Can wait',
    sentence: `${count(spare.length, 'task')} can slip without delaying the finish.`,
    reason: 'With tasks built side by side, anything off the critical path has time to spare.',
    tasks: spare.map(([task, points]) => ({ task, note: `${count(points, 'point')} to spare` })),
  };
}

function stale({ stale: found }: Figures): Card {
  const [oldest] = found;
  if (!oldest) return undefined;
  return {
    heading: 'Gone stale',
    sentence: `${nameOf(oldest.task)} has been ready for ${spanWords(oldest.days)}.`,
    reason: `Nothing in or around ${found.length > 1 ? 'these tasks' : 'it'} has moved for ${STALE_DAYS} days or more. Check that the plan still fits before you build.`,
    tasks: found.map(({ task, days }) => ({ task, note: `quiet for ${spanWords(days)}` })),
  };
}

function forecast({ forecast: found }: Figures): Card {
  if (!found) return undefined;
  const { days, date, pace, pointsLeft } = found;
  const day = new Date(`${date}T12:00`).toLocaleDateString('en-US', { dateStyle: 'long' });
  return {
    heading: 'Forecast',
    sentence: `At this pace the gameplan is done in about ${spanWords(days)}, around ${day}.`,
    reason: `You finished ${count(pace.tasks, 'task')} (${count(pace.points, 'point')}) in the last ${count(pace.days, 'day')}, and have ${count(pointsLeft, 'point')} to go. Only the last ${PACE_DAYS} days count, and only work that is planned.`,
    tasks: [],
  };
}

const WRITERS = { cycles, criticalPath, unlocks, quickWins, bottlenecks, tracks, slack, stale, forecast };

/** Only those with something to say. */
export function cardsOf(figures: Figures): Insight[] {
  return (Object.keys(WRITERS) as Insight['kind'][]).flatMap((kind) => {
    const card = WRITERS[kind](figures);
    return card ? { kind, ...card } : [];
  });
}

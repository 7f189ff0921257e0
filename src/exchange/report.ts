/** A progress report in one HTML file. It has no scripts and fetches nothing, so it can be sent to anyone. */
import path from 'node:path';
import { Page } from '../plan/books/page';
import { readFields } from '../plan/edit/fields';
import { VISION_FILE } from '../plan/layout';
import { isUnwritten } from '../plan/markdown';
import { isFinished, type Goal, type Progress, type Step, type Task } from '../plan/model';
import { capitalised, count, grouped, oneLine, progressWords, shorten, waitingWords } from '../plan/words';
import { ifReadable } from '../project/disk';
import type { Project, Status } from '../project/project';
import { REPORT_STYLE } from './report-style';

const STATES: Readonly<Record<Status, string>> = {
  done: 'Done',
  building: 'Being built',
  ready: 'Ready',
  waiting: 'Waiting',
};
const UP_NEXT = 5;
const MAX_SUMMARY = 320;

/** Markup of ours. Any other text is escaped on its way into it. */
class Html {
  constructor(readonly text: string) {}
}

type Piece = Html | string | false | undefined | readonly Html[];

function markup(strings: TemplateStringsArray, ...pieces: Piece[]): Html {
  const textOf = (piece: Piece): string => {
    if (typeof piece === 'string') return piece.replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
    return piece instanceof Html ? piece.text : piece ? piece.map(textOf).join('\n') : '';
  };
  return new Html(strings.map((text, at) => text + textOf(pieces[at])).join(''));
}

export function exportReport(project: Project, now: Date): string {
  const { goals, tasks } = project.plan;
  const vision = new Page(ifReadable(() => project.text(VISION_FILE)) ?? '');
  const name = opening(vision.section('Project Name')) || path.basename(project.root);
  const progress = { done: tasks.filter(({ done }) => done).length, total: tasks.length };
  const statuses = tasks.map((task) => project.statusOf(task));
  const figures = Object.entries(STATES)
    .map(([status, label]) => ({ label, amount: statuses.filter((one) => one === status).length }))
    .filter(({ label, amount }) => amount > 0 || label !== STATES.building);
  const next = [...tasks.filter((_, at) => statuses[at] === 'building'), ...project.ready()].slice(0, UP_NEXT);
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${name}: progress</title>
<style>${new Html(REPORT_STYLE)}</style>
</head>
<body>
<main>
<header>
<p class="quiet">Progress on ${now.toLocaleDateString('en-GB', { dateStyle: 'long' })}</p>
<h1>${name}</h1>
<p>${opening(vision.section('What It Does'))}</p>
</header>
<section class="card" aria-label="Overall">
<p class="headline"><strong>${`${percent(progress)}%`}</strong> ${capitalised(progressWords(progress))}, and ${grouped(goals.filter(isFinished).length)} of ${count(goals.length, 'goal')} reached</p>
${bar(progress)}
<dl>${figures.map(({ label, amount }) => markup`<div><dt>${label}</dt><dd>${grouped(amount)}</dd></div>`)}</dl>
</section>
${next.length > 0 && markup`<h2>Up next</h2>\n<ul class="card">${next.map((task) => taskRow(project, task, task.step.goal.title))}</ul>`}
${goals.length > 0 && markup`<h2>Goals</h2>`}
${goals.map((goal) => goalCard(project, goal))}
</main>
</body>
</html>
`.text;
}

function goalCard(project: Project, goal: Goal): Html {
  const summary = opening(readFields('goal', ifReadable(() => project.text(goal.file)) ?? '').description ?? '');
  return markup`<section class="card">
<div class="row"><h3>${goal.title}</h3><span class="quiet">${capitalised(progressWords(goal.progress))}</span></div>
${bar(goal.progress)}
${summary && markup`<p class="quiet">${summary}</p>`}
${goal.steps.map((step) => stepList(project, step))}
</section>`;
}

function stepList(project: Project, step: Step): Html {
  const { done, total } = step.progress;
  return markup`<details${!isFinished(step) && markup` open`}>
<summary><span class="row"><span>${step.title}</span><span class="quiet">${total > 0 ? `${grouped(done)} of ${grouped(total)}` : 'No tasks yet'}</span></span></summary>
<ul>${step.tasks.map((task) => taskRow(project, task, task.done ? undefined : waitingWords(project.plan, task)))}</ul>
</details>`;
}

function taskRow(project: Project, task: Task, note: string | undefined): Html {
  const status = project.statusOf(task);
  return markup`<li class="row"><span>${task.title}${note && markup`<small class="quiet">${capitalised(note)}</small>`}</span><span class="state ${status}">${STATES[status]}</span></li>`;
}

function bar(progress: Progress): Html {
  return markup`<div class="bar" aria-hidden="true"><div style="width: ${`${percent(progress)}%`}"></div></div>`;
}

/** Rounded down, so that 100 means all. */
function percent({ done, total }: Progress): number {
  return total === 0 ? 0 : Math.floor((100 * done) / total);
}

/** The first paragraph of prose, as plain text. */
function opening(text: string): string {
  const paragraph = text.split(/\n\s*\n/).find((one) => !isUnwritten(one.replace(/^\\/, '')) && !one.startsWith('```'));
  return shorten(oneLine(paragraph ?? '').replace(/\*\*|`/g, ''), MAX_SUMMARY);
}

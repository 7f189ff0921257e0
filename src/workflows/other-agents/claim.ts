/** A task in the hands of an agent that Director did not start. It is a build like any other, whose process is ours. */
import type { Reply } from '../../agent/tool';
import { DirectorError, inFull, type Notice } from '../../plan/error';
import { findTask, recall } from '../../plan/find';
import { listed } from '../../plan/words';
import { Disk } from '../../project/disk';
import { oneAtATime } from '../../project/one-at-a-time';
import { Project } from '../../project/project';
import { isOpen, isOutOfTries, readRun, type Run } from '../../project/runs/record';
import { updateRun } from '../../project/runs/store';
import { writeBrief } from '../build/brief';
import { finishTask, type Report } from '../build/finish';
import { startBuild } from '../build/start';
import type { UnsavedChoice } from '../build/unsaved';
import { windUp } from '../build/wind-up';
import type { Form } from '../form';
import type { Question, User } from '../user';

export interface Client {
  /** What it calls itself, which is known only once it has connected. */
  readonly name: () => string;
  readonly form: Form;
  readonly cliScript: string;
}

export interface Wish {
  readonly id?: string | undefined;
  readonly unsaved?: UnsavedChoice | undefined;
}

/** After a crash, the books are put back only as far as the build's last sign of life. No hook gives one here. */
const HEARTBEAT_MS = 30_000;
const ONWARD = 'If the user asked for more tasks than this one, claim the next instead.';

/** What one connection has claimed. */
export class Claim {
  /** The record from before the agent could have touched it. */
  private began: Run | undefined;
  /** A client may send calls side by side. */
  private readonly inTurn = oneAtATime();

  constructor(
    private readonly root: string,
    private readonly client: Client,
  ) {
    const beat = async (): Promise<void> => {
      const { held } = this;
      if (held) await updateRun(root, held.id, () => ({}));
    };
    setInterval(() => void beat().catch(() => undefined), HEARTBEAT_MS).unref();
  }

  /** Nothing once the task is done, or the user has stopped the build or started it again elsewhere. */
  get held(): Run | undefined {
    const run = this.began && readRun(this.root, new Disk(this.root), this.began.id);
    return run && isOpen(run) && run.processes.some(({ pid }) => pid === process.pid) ? run : undefined;
  }

  /** Gives the brief. */
  take({ id, unsaved }: Wish, signal: AbortSignal): Promise<string> {
    return this.inTurn(async () => {
      const { root, client, held } = this;
      if (held) {
        const { plan } = new Project(root);
        if (id !== undefined && findTask(plan, id) !== recall(plan, held.task))
          throw new DirectorError(`You hold "${held.task.title}". Call finish_task or release first.`);
        if (isOutOfTries(held))
          throw new DirectorError('There are no tries left. If the user wants more, call release and claim it again.');
        return this.briefFor(held, []);
      }
      const told: Notice[] = [];
      const settings = { cliScript: client.cliScript, permissionMode: 'manual', allowedTools: [] };
      const request = { root, task: id, settings, headless: false, outside: client.name() };
      const before = new Project(root).runs;
      const { run } = await startBuild(request, userBehind(client.form, unsaved, told, signal));
      if (run.phase === 'done') return `This had passed already, and only had to be saved. ${run.news?.message ?? ''}`;
      if (!isOpen(run)) throw new DirectorError(run.news?.message ?? '', { details: run.news?.details });
      this.began = run;
      const earlier = before.find((one) => one.id === run.id);
      const left = earlier?.left.length ? `, and its work is still in ${listed(earlier.left, 10)}` : '';
      return this.briefFor(run, earlier ? [{ message: `An earlier try was cut short${left}.` }, ...told] : told);
    });
  }

  finish(report: Report, signal: AbortSignal): Promise<Reply> {
    return this.inTurn(async () => {
      const { root, began, held } = this;
      if (!began || !held) throw this.nothingHeld();
      const reply = await finishTask(root, began, report, signal);
      if (!reply.accepted) return reply;
      const notes = readRun(root, new Disk(root), began.id)?.notes ?? [];
      return { ...reply, text: inFull([{ message: `${reply.text} ${ONWARD}` }, ...notes]) };
    });
  }

  release(reason: string): Promise<string> {
    return this.inTurn(async () => {
      const { held, client } = this;
      if (!held) throw this.nothingHeld();
      const { notes } = await windUp(this.root, held.id, {
        news: { message: `${client.name()} gave it up: ${reason}` },
      });
      const kept = `"${held.task.title}" is not done. What you changed stays in the files, for whoever continues it.`;
      return inFull([{ message: kept }, ...notes]);
    });
  }

  /** The client has gone. */
  leave(): Promise<void> {
    return this.inTurn(async () => {
      const { held, client } = this;
      if (held)
        await windUp(this.root, held.id, { news: { message: `${client.name()} left before it was finished.` } });
    });
  }

  private async briefFor(run: Run, notices: readonly Notice[]): Promise<string> {
    const project = new Project(this.root);
    const task = recall(project.plan, run.task);
    if (!task) throw new DirectorError(`"${run.task.title}" is no longer in the gameplan. Call release.`);
    const lead = `You hold task ${task.id}, "${task.title}", until you finish it, release it or disconnect.`;
    return `${inFull([{ message: lead }, ...notices])}\n\n${await writeBrief(project, task)}`;
  }

  private nothingHeld(): DirectorError {
    const { builds, runs } = new Project(this.root);
    const last = runs.find(({ id }) => id === this.began?.id);
    const [stopped] = [...builds].findLast(([, { run, live }]) => run.outside && !live) ?? [];
    const advice =
      last?.phase === 'done'
        ? `"${last.task.title}" is already done and saved.`
        : stopped
          ? `Work on ${stopped.id}, "${stopped.title}", was stopped or cut off. To go on with it, claim it again.`
          : 'Call claim first. If you have changed files for it already, pass unsaved: "include".';
    return new DirectorError(`No task is claimed. ${advice}`);
  }
}

const WITHOUT_AN_ANSWER: Partial<Record<Question<string>['topic'], string>> = {
  unsaved:
    'Call claim again with unsaved: "include" if all of them are your own work on this task. Otherwise ask the user whether to "save" them first or "set-aside".',
  waiting: 'Only the user can start a task early. Claim one that is ready.',
  history: 'Ask the user to start one, with "git init" and a first commit.',
};

/** The agent can say whose the unsaved changes are. Every other question is for its user alone. */
function userBehind(form: Form, unsaved: UnsavedChoice | undefined, told: Notice[], signal: AbortSignal): User {
  return {
    async choose<Choice extends string>(question: Question<Choice>): Promise<Choice> {
      const { topic, message, detail = '', unattended } = question;
      const choices = { ...question.choices, ...(topic === 'unsaved' && { include: 'Make Them Part of the Task' }) };
      if (topic === 'unsaved' && unsaved) {
        if (unsaved in choices) return unsaved as Choice;
        throw new DirectorError('These changes cannot be set aside. Ask the user whether to "save" them first.');
      }
      const answer = (await form<Choice>({ message: `${message}\n${detail}`, choices }, signal))?.choice ?? unattended;
      if (answer) return answer;
      throw new DirectorError(`Nothing is claimed. ${message} ${WITHOUT_AN_ANSWER[topic] ?? 'Ask the user.'}`, {
        details: topic === 'unsaved' ? detail.split('\n')[0] : undefined,
      });
    },
    enter: () => Promise.resolve(undefined),
    tell: (notice) => told.push(notice),
  };
}

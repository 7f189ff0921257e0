import * as z from 'zod/mini';
import { HOLDS } from '../../plan/agents';

const RUN = z.lazy(() => {
  const notice = z.object({ message: z.string(), details: z.optional(z.string()) });
  const usage = z.object({ tokens: z.number(), dollars: z.number(), estimated: z.boolean() });
  const objectName = z.string().check(z.regex(/^[0-9a-f]{40,64}$/));
  /** For a fix: what earlier tries did, the findings that have to go, and what a reviewer has to confirm. */
  const fix = z.object({
    title: z.string(),
    tried: z.string(),
    findings: z.array(z.object({ fingerprint: z.string(), kind: z.string(), level: z.optional(z.string()) })),
    conditions: z.array(z.string()),
  });
  /** For a task that is built by an agent of a batch, in a copy of the project. */
  const worktree = z.object({
    batch: z.string(),
    // This folder is removed in the end, so it has to be one of ours.
    top: z.string().check(z.regex(/[\\/]director[\\/]worktrees[\\/][^\\/]+[\\/][0-9a-f]{12}$/)),
    folder: z.string(),
    /** `none` until it is made, and again once all that it holds is safe elsewhere. */
    state: z.enum(['none', 'made', 'set-up']),
    stage: z.enum(['preparing', 'terminal', 'agent', 'queued', 'landing']),
    /** A tree that the copy has to be set to before it is used. With `base`, this makes a rebase one write. */
    owed: z.optional(objectName),
    /** Why the task needs the user, once its agent has ended. */
    hold: z.optional(z.enum(HOLDS)),
    /** What the user wants to look at before it goes on. */
    gates: z.array(z.enum(['plan', 'diff'])),
    isStopping: z.optional(z.boolean()),
    /** What its agent has yet to hear. */
    tell: z.array(z.string()),
    conflicts: z.array(z.string()),
    reserved: z.array(z.string()),
    /** The plan's files that its agent's tools wrote in, without `.md`. */
    wrote: z.array(z.string()),
    way: z.optional(z.object({ letter: z.string(), approach: z.string() })),
    size: z.optional(z.object({ files: z.number(), added: z.number(), removed: z.number() })),
    spent: z.optional(usage),
    /** In dollars, for all its tries together. */
    ceiling: z.optional(z.number()),
    workedMs: z.number(),
    agentSince: z.optional(z.number()),
  });
  return z.object({
    id: z.string().check(z.regex(/^[0-9a-f]{12}$/)),
    stamp: z.string(),
    task: z.object({ key: z.string(), slugPath: z.string(), id: z.string(), title: z.string() }),
    /** Set for a quick change, whose `task` is not in the plan: what was asked for, and the key of its idea. */
    quick: z.optional(z.object({ text: z.string(), idea: z.optional(z.string()), fix: z.optional(fix) })),
    worktree: z.optional(worktree),
    headless: z.boolean(),
    /** The name of an agent that claimed the task through `director mcp`. That server is then the build's process. */
    outside: z.optional(z.string()),
    /** `waiting` is for the user. `stopped` and `done` are the two ways to end. */
    phase: z.enum(['starting', 'working', 'checking', 'waiting', 'stopped', 'done']),
    /** Why the build is waiting or stopped, or how it was saved. */
    news: z.optional(notice),
    /** Anything else that the user should hear when it ends. */
    notes: z.array(notice),
    /** The build is live while any of these runs. The last is Claude Code, once it has started. */
    processes: z.array(z.object({ pid: z.int().check(z.gt(1)), since: z.number() })),
    startedAt: z.number(),
    updatedAt: z.number(),
    base: z.nullable(objectName),
    branch: z.string(),
    /** As they stood when the build began. */
    rules: z.object({
      checks: z.array(z.string()),
      timeoutSeconds: z.number(),
      maxRetries: z.number(),
      costRate: z.nullable(z.number()),
      reviewer: z.optional(z.object({ claudePath: z.string(), cliScript: z.string(), always: z.boolean() })),
    }),
    failures: z.number(),
    /** What the builder said of work that did not pass. */
    handedIn: z.optional(z.string()),
    conversations: z.array(z.object({ id: z.uuid(), transcript: z.optional(z.string()), usage: z.optional(usage) })),
    /** The user's changes that were set aside for this build. */
    aside: z.optional(objectName),
    /** The files that the builder had changed when it stopped. */
    left: z.array(z.string()),
    /** Work that passed the checks, with what the builder said about it. */
    passed: z.optional(z.object({ tree: objectName, summary: z.string(), decisions: z.array(z.string()) })),
    save: z.optional(z.string()),
  });
});

export type Run = Readonly<z.infer<typeof RUN>>;

export function runShape(): z.ZodMiniType<Run> {
  return RUN;
}

import * as z from 'zod/mini';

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
  return z.object({
    id: z.string().check(z.regex(/^[0-9a-f]{12}$/)),
    stamp: z.string(),
    task: z.object({ key: z.string(), slugPath: z.string(), id: z.string(), title: z.string() }),
    /** Set for a quick change, whose `task` is not in the plan: what was asked for, and the key of its idea. */
    quick: z.optional(z.object({ text: z.string(), idea: z.optional(z.string()), fix: z.optional(fix) })),
    headless: z.boolean(),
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

/** What an inspection found. All three kinds have this shape, so one view, one list of problems and one fix serve them. */
import * as z from 'zod/mini';

export const INSPECTION_KINDS = ['work', 'rules', 'tidiness'] as const;
export const LEVELS = ['critical', 'high', 'medium', 'low'] as const;

const PLACE = z.object({ file: z.string(), line: z.int().check(z.gte(1)) });

const FOUND = z.object({
  ...PLACE.shape,
  severity: z.enum(['needs-attention', 'worth-checking']),
  kind: z.string(),
  message: z.string(),
  why: z.string(),
  subject: z.string(),
  fingerprint: z.string(),
  level: z.optional(z.enum(LEVELS)),
  effort: z.optional(z.enum(['quick', 'moderate', 'large'])),
  confidence: z.optional(z.enum(['high', 'medium', 'low'])),
});

/** Something that should be true of the code, and the file that says so. */
export const CONDITION = z.object({
  kind: z.enum(['done-when', 'decision', 'convention', 'fix']),
  text: z.string(),
  source: z.string(),
});

const VERDICT = z.object({
  ...CONDITION.shape,
  verdict: z.enum(['met', 'not-met', 'unclear']),
  reason: z.string(),
  evidence: z.array(PLACE),
});

const TRIAL = z.object({ action: z.string(), expected: z.string() });

export const CODE_REVIEW = z.object({
  summary: z.string(),
  verdicts: z.array(VERDICT),
  drift: z.optional(z.string()),
  checklist: z.array(TRIAL),
});

export const RULES_REPORT = z.object({ findings: z.array(FOUND), missingSpecs: z.array(z.string()) });

export const INSPECTION = z.object({
  stamp: z.string(),
  kind: z.enum(INSPECTION_KINDS),
  at: z.number(),
  scope: z.object({
    /** Finds the scope again. */
    name: z.string(),
    title: z.string(),
    /** Without them, the whole project. */
    files: z.optional(z.array(z.string())),
  }),
  /** Dismissed ones too, until the inspection is shown. */
  findings: z.array(FOUND),
  analysed: z.object({ files: z.number(), lines: z.number() }),
  notAnalysed: z.array(z.object({ reason: z.string(), paths: z.array(z.string()) })),
  checks: z.array(
    z.object({
      command: z.string(),
      state: z.enum(['passed', 'failed', 'not-run']),
      failure: z.optional(z.string()),
      output: z.string(),
    }),
  ),
  /** `of` is a digest of the files and conditions that were reviewed. */
  review: z.optional(z.extend(z.omit(CODE_REVIEW, { checklist: true }), { of: z.string() })),
  rules: z.optional(
    z.object({ sources: z.array(z.string()), areas: z.array(z.string()), missingSpecs: z.array(z.string()) }),
  ),
  /** What the latest "Fix These" came to. */
  fixes: z.array(
    z.object({ title: z.string(), isFixed: z.boolean(), outcome: z.string(), tries: z.array(z.string()) }),
  ),
});

export type Inspection = Readonly<z.infer<typeof INSPECTION>>;
export type InspectionKind = Inspection['kind'];
export type Found = z.infer<typeof FOUND>;
export type Place = z.infer<typeof PLACE>;
export type Condition = z.infer<typeof CONDITION>;
export type CodeReview = z.infer<typeof CODE_REVIEW>;
export type RulesReport = z.infer<typeof RULES_REPORT>;
export type Fix = Inspection['fixes'][number];
/** Something for a person to try, and what they should see. */
export type Trial = z.infer<typeof TRIAL>;

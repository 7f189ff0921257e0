/** A fresh Claude Code holds the code against a list of conditions. */
import * as z from 'zod/mini';
import { visionPart } from '../../agent/notes';
import { defineTool, words, type Tool } from '../../agent/tool';
import { shortDigest } from '../../inspect/digest';
import { DirectorError } from '../../plan/error';
import { CODE_REVIEW, CONDITION, type CodeReview, type Found } from '../../plan/inspection/model';
import { grouped } from '../../plan/words';
import type { Talk, Workflow } from '../conversation/workflow';
import { consult, questionOf, recordAnswer, type Consultant } from './consult';
import { CITATION, Evidence } from './evidence';
import prompt from './review.md';

const MAX_CONDITIONS = 200;

const QUESTION = z.object({
  conditions: z._default(z.array(CONDITION), []),
  files: z.optional(z.array(z.string())),
  /** The fewest and the most items, if a checklist is wanted. */
  checklist: z.optional(z.readonly(z.tuple([z.int(), z.int()]))),
});

const REPORT = z.object({
  summary: words(1000, 'How the work stands, in a sentence or two, the good first.'),
  verdicts: z.array(
    z.object({
      number: z.int(),
      verdict: z.enum(['met', 'not-met', 'unclear']),
      reason: words(1000, 'Why, in plain words.'),
      evidence: z._default(z.array(CITATION).check(z.maxLength(10)), []),
    }),
  ),
  drift: z.optional(words(2000, 'How the work departs from the vision. Leave it out if it does not.')),
  checklist: z._default(
    z.array(z.object({ action: words(500, 'What to do.'), expected: words(500, 'What they should see.') })),
    [],
  ),
});

export const codeReview: Workflow = {
  name: 'code-review',
  title: 'Review',
  role: 'verifier',
  isUnattended: true,
  prompt,
  context: (talk) => {
    const { conditions, files, checklist } = questionOf(talk, QUESTION);
    const numbered = conditions.map(({ text, source }, at) => `${at + 1}. ${text}${source && ` (from ${source})`}`);
    return [
      visionPart(talk.project),
      { tag: 'conditions', text: numbered.join('\n') || 'There are none.' },
      { tag: 'files', text: files?.join('\n') ?? 'The whole project.', trim: 'step' },
      { tag: 'checklist', text: checklist ? `Write ${checklist.join(' to ')} items.` : 'None is wanted.' },
    ];
  },
  tools: (talk) => [reportTool(talk)],
};

function reportTool(talk: Talk): Tool {
  return defineTool('report_review', 'Hand in your verdict on every condition.', REPORT, (report) => {
    const { conditions, checklist: [fewest, most] = [0, Infinity] } = questionOf(talk, QUESTION);
    const evidence = new Evidence(talk.conversation.options.folder ?? talk.root);
    const verdicts = conditions.flatMap((condition, at) => {
      const [given, second] = report.verdicts.filter(({ number }) => number === at + 1);
      if (!given || second) evidence.fault(`Condition ${at + 1} needs exactly one verdict.`);
      else if (given.verdict === 'met' && given.evidence.length === 0)
        evidence.fault(`Condition ${at + 1} cannot be met without evidence.`);
      return given ? { ...condition, ...given, evidence: given.evidence.map((one) => evidence.place(one)) } : [];
    });
    if (report.checklist.length < fewest || report.checklist.length > most)
      evidence.fault(`The checklist needs ${fewest} to ${most} items.`);
    evidence.assertSound();
    return recordAnswer(talk, { ...report, verdicts });
  });
}

export async function reviewCode(question: z.infer<typeof QUESTION>, consultant: Consultant): Promise<CodeReview> {
  if (question.conditions.length <= MAX_CONDITIONS) return consult(codeReview, question, CODE_REVIEW, consultant);
  throw new DirectorError(
    `This has ${grouped(question.conditions.length)} conditions, over the limit of 200 for one review. Review a goal or a step at a time.`,
  );
}

const LEADS = {
  'done-when': 'Not done yet',
  decision: 'A locked decision is not kept',
  convention: 'Not true yet',
  fix: 'Not fixed yet',
};

export function findingsOf(verdicts: CodeReview['verdicts']): Found[] {
  return verdicts.flatMap(({ kind, text, source, verdict, reason, evidence }): Found | [] => {
    if (verdict === 'met') return [];
    return {
      ...(evidence[0] ?? { file: source, line: 1 }),
      severity: verdict === 'not-met' && kind !== 'convention' ? 'needs-attention' : 'worth-checking',
      kind,
      message: `${verdict === 'unclear' ? 'Claude could not confirm' : LEADS[kind]}: ${text}`,
      why: reason,
      subject: text,
      // Without its numbers and "done", a task's file keeps its name when the plan changes.
      fingerprint: shortDigest(kind, source.replace(/\d+-|\.done/g, ''), text),
    };
  });
}

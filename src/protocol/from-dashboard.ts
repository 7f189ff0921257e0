/** What the dashboard may ask of the extension. Anything else is dropped. */
import * as z from 'zod/mini';
import { PLAN_EDITS } from '../plan/edit/schema';

/** Each runs the command `director.<action>`. */
const ACTION = z.enum([
  ...(['buildNext', 'buildTask', 'continueBuild', 'showTerminal', 'stopBuild', 'previewBrief', 'seeChanges'] as const),
  ...(['markDone', 'reopen', 'captureIdea', 'openVision', 'setUp', 'checkHealth', 'review', 'exportGraph'] as const),
  ...(['onboard', 'blueprint', 'pivot', 'brainstorm', 'quick'] as const),
  ...(['inspect', 'inspectOther', 'reviewCode', 'checkRules', 'draftSpecs', 'tidyUp', 'renameInCode'] as const),
  ...(['stopInspecting', 'fixFindings', 'findingToTask', 'findingToIdea', 'dismissFinding', 'openPlace'] as const),
  ...(['buildStep', 'buildGoal', 'buildAll', 'tryWays', 'showAgents'] as const),
  ...(['pauseAgents', 'resumeAgents', 'stopAgents', 'clearAgents'] as const),
  ...(['approveAgent', 'retryAgent', 'seeAgentChanges', 'takeOverAgent', 'stopAgent', 'discardAgent'] as const),
  ...(['setChecks', 'logIn'] as const),
  ...([
    'addGoal',
    'addStep',
    'addTask',
    'rename',
    'resize',
    'move',
    'moveUp',
    'moveDown',
    'remove',
    'addNeed',
  ] as const),
]);

const NAME = z.string().check(z.maxLength(4096));
const NAMES = z.array(NAME);

export const FROM_DASHBOARD = z.discriminatedUnion('type', [
  z.object({ type: z.literal('loaded'), root: z.optional(NAME), selected: z.optional(NAME), unticked: NAMES }),
  z.object({ type: z.literal('choose-project'), root: NAME }),
  z.object({ type: z.literal('select'), key: z.optional(NAME) }),
  z.object({ type: z.literal('act'), action: ACTION, key: z.optional(NAME) }),
  z.object({ type: z.literal('edit'), edits: PLAN_EDITS }),
  z.object({ type: z.literal('drop'), key: NAME, onto: NAME }),
  z.object({ type: z.literal('open'), file: NAME, line: z.optional(z.int().check(z.gte(1))) }),
  z.object({ type: z.literal('open-save'), key: NAME, commit: NAME }),
  z.object({
    type: z.literal('mark'),
    scope: NAME,
    item: z.object({ action: z.string(), expected: z.string() }),
    result: z.nullish(z.enum(['pass', 'fail', 'skip'])),
    note: z.optional(z.string()),
  }),
  z.object({ type: z.literal('reply'), run: NAME, message: z.string() }),
  z.object({ type: z.literal('untick'), unticked: NAMES }),
  z.object({ type: z.literal('approve'), id: NAME, unticked: NAMES }),
  z.object({ type: z.literal('send-back'), id: NAME, comment: z.string() }),
  z.object({ type: z.literal('discard'), id: NAME }),
]);

export type FromDashboard = z.infer<typeof FROM_DASHBOARD>;
export type Action = z.infer<typeof ACTION>;

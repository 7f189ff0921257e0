/** What a conversation with Claude is made of. To add one, write its prompt and this, and list it in `conversations.ts`. */
import type { BriefPart } from '../../agent/brief';
import type { Subagent } from '../../agent/launch';
import type { Tool } from '../../agent/tool';
import type { Review } from '../../plan/review/review';
import type { Conversation } from '../../project/conversations';
import type { Project } from '../../project/project';
import type { DocumentKind } from '../documents/kind';
import type { Form } from '../form';
import type { Decision } from '../review/decide';

export interface Workflow {
  /** Its subcommand. */
  readonly name: string;
  /** What its terminal is called. */
  readonly title: string;
  /** Our instructions. A name in backticks with an underscore in it has to be one of its tools. */
  readonly prompt: string | ((talk: Talk) => string);
  /** What has to be there first. The user is offered the step that makes it. */
  readonly needs?: readonly ('vision' | 'gameplan')[];
  /** Its entry under `agents` and `model_profiles` in config.json. */
  readonly role: string;
  /** What Claude is told about the project. */
  readonly context: (talk: Talk) => readonly BriefPart[] | Promise<readonly BriefPart[]>;
  /** Besides these, Claude can only read, search and ask. */
  readonly tools: (talk: Talk) => readonly Tool[];
  readonly subagents?: (talk: Talk) => Readonly<Record<string, Subagent>>;
  /** The design document that it writes. */
  readonly document?: DocumentKind;
  /** It only reports to Director, so a build may start it too. */
  readonly isUnattended?: boolean;
  /** Whether it may search the web. */
  readonly web?: boolean;
  /** True if a conversation that was closed should be taken up again even though its proposal was approved. */
  readonly hasMoreToDo?: (project: Project) => boolean;
}

/** One conversation. `project` and `conversation` are as they stood when it began: a tool reads them afresh. */
export interface Talk {
  readonly root: string;
  readonly project: Project;
  readonly conversation: Conversation;
  /** Puts a review before a user who has no dashboard. Gives nothing if they leave it for later. */
  readonly ask?: ((review: Review, signal: AbortSignal) => Promise<Decision | undefined>) | undefined;
  readonly form?: Form | undefined;
}

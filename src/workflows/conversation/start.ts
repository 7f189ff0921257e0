import fs from 'node:fs';
import { composeBrief } from '../../agent/brief';
import { assertLoggedIn, findClaude } from '../../agent/find-claude';
import { prepareLaunch, type ClaudeSettings, type Launch } from '../../agent/launch';
import { modelFor } from '../../plan/config';
import { DirectorError } from '../../plan/error';
import {
  isGoingOn,
  storeConversation,
  tidyConversations,
  writeConversationFile,
  type Conversation,
} from '../../project/conversations';
import { newId } from '../../project/git/history';
import { localPath, localStamp } from '../../project/local';
import { hasPlan, Project } from '../../project/project';
import { setUp } from '../set-up';
import { hasVision } from '../standing';
import { assertIsUser } from '../user';
import manner from './manner.md';
import { cutShort } from './unheard';
import type { Talk, Workflow } from './workflow';

export interface ConversationRequest extends Pick<Conversation, 'place' | 'subject'> {
  readonly root: string;
  /** Its permission mode is not used: a conversation never edits. */
  readonly settings: ClaudeSettings;
  readonly options?: Conversation['options'] | undefined;
}

export interface StartedConversation {
  readonly conversation: Conversation;
  readonly launch: Launch;
}

const MAX_SUBJECT = 100_000;
const FIRST_PROMPT = 'I am ready. Please begin.';
const CONTINUE_PROMPT =
  'I am back. Please call await_review to hear what became of your proposal, and go on from there.';

/** Gets a conversation ready for a door to launch. One that was closed over a proposal is taken up again. */
export async function startConversation(
  workflow: Workflow,
  request: ConversationRequest,
): Promise<StartedConversation> {
  if (!workflow.isUnattended) assertIsUser('start a conversation');
  const { root, place, settings, options = {} } = request;
  const subject = request.subject?.trim() || undefined;
  if (subject && subject.length > MAX_SUBJECT)
    throw new DirectorError('This is over the limit of 100,000 characters. Put it in a file, and name that instead.');
  assertNeedsAreMet(workflow, new Project(root));
  const claude = findClaude(settings.claudePath);
  await assertLoggedIn(claude, root);
  if (!hasPlan(root)) await setUp(root);
  localPath(root);

  const project = new Project(root);
  const earlier = subject ? undefined : cutShort(project, workflow);
  if (earlier && isGoingOn(earlier.conversation))
    throw new DirectorError(`${workflow.title} is already open in another terminal. Go on there, or close it first.`);
  if (earlier && !earlier.proposal.outcome && place === 'headless')
    throw new DirectorError(
      `"${earlier.proposal.proposal.title}" is still waiting. Decide with "director review" first.`,
    );
  const { transcript } = earlier?.conversation.session ?? {};
  const resumed = transcript && fs.existsSync(transcript) ? earlier?.conversation.session : undefined;
  const conversation: Conversation = {
    ...{ id: newId(), stamp: localStamp(root), workflow: workflow.name, subject },
    ...earlier?.conversation,
    ...{ startedAt: Date.now(), place, news: [], options: { ...earlier?.conversation.options, ...options } },
    claude: { program: claude, allowedTools: [...settings.allowedTools] },
    session: resumed ?? { id: crypto.randomUUID() },
  };
  const talk = { root, project, conversation };
  const brief = composeBrief([
    { tag: 'instructions', text: instructions(workflow, talk) },
    { tag: 'from-the-user', text: conversation.subject },
    ...(await workflow.context(talk)),
    { tag: 'your-last-proposal', text: earlier && JSON.stringify(earlier.proposal.proposal), trim: 'step' },
  ]);
  const launch = await prepareLaunch({
    ...{ root, claude, brief, id: conversation.id, name: workflow.title, headless: place === 'headless' },
    settings: { ...settings, model: settings.model || modelFor(project.config, workflow.role) },
    folder: options.folder,
    prompt: earlier ? CONTINUE_PROMPT : FIRST_PROMPT,
    session: { id: conversation.session.id, resume: resumed !== undefined },
    leave: { to: 'read', web: workflow.web ?? false, subagents: workflow.subagents?.(talk) ?? {} },
    write: (name, content) => writeConversationFile(root, conversation.id, name, content),
  });
  await storeConversation(root, conversation);
  tidyConversations(root);
  return { conversation, launch };
}

export function assertNeedsAreMet({ title, needs = [] }: Workflow, project: Project): void {
  if (needs.includes('vision') && !hasVision(project)) {
    const message = `${title} starts from your vision, and there is none yet. Run Onboard to talk it through first.`;
    throw new DirectorError(message, { remedy: 'onboard' });
  }
  if (needs.includes('gameplan') && project.plan.goals.length === 0) {
    const message = `${title} needs a gameplan, and there is none yet. Run Blueprint to make one first.`;
    throw new DirectorError(message, { remedy: 'blueprint' });
  }
}

function instructions({ prompt, document }: Workflow, talk: Talk): string {
  const { language } = talk.project.config;
  return [
    manner,
    typeof prompt === 'string' ? prompt : prompt(talk),
    talk.conversation.place === 'terminal' &&
      !document &&
      'They have no dashboard, so before you send any proposal, outline it for them in a short list.',
    talk.conversation.place === 'headless' &&
      'Nobody is there to answer this time. Ask nothing: work from what you have, and say what you had to assume.',
    language !== 'en' && `Write to the user, and everything they will read, in this language: ${language}.`,
  ]
    .flatMap((text) => (text ? text.trim() : []))
    .join('\n\n');
}

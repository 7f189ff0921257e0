import type { FollowUp } from '../../plan/brainstorms';
import type { Route } from '../../plan/idea-route';
import { captureIdea } from '../../workflows/capture-idea';
import { startQuick } from '../../workflows/quick';
import { launchBuild } from '../builds/commands';
import { claudeSettings } from '../builds/settings';
import { assertTrusted } from '../commands';
import { saveEditors } from '../editors';
import { editorUser, mention } from '../messages';
import { conversing } from './converse';

/** Acts on some text of the user's. `idea` is the key of the idea that it comes from. */
export type TakeUp = (root: string, action: Route | FollowUp['action'], text: string, idea?: string) => Promise<void>;

export function takingUp(cliScript: string): TakeUp {
  const converse = conversing(cliScript);
  const takeUp: TakeUp = async (root, action, text, idea) => {
    if (action === 'idea') {
      await saveEditors(root, 'plan');
      await captureIdea(root, text);
      mention('Idea saved');
      return;
    }
    assertTrusted();
    if (action !== 'quick') return converse(root, action, { subject: text, options: idea ? { idea } : {} });
    const request = { root, text, idea, settings: claudeSettings(root, cliScript), headless: false };
    const instead = await launchBuild(root, () => startQuick(request, editorUser));
    if (instead) await takeUp(root, instead, text, idea);
  };
  return takeUp;
}

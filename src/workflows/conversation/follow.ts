import { isSessionId, type Follower, type HookAnswer, type HookEvent } from '../../agent/hooks';
import { loadConversation, updateConversation } from '../../project/conversations';
import { markProcess } from '../../project/liveness';

/** Notes that a conversation is going on, and where Claude Code keeps it, so that it can be taken up again. */
export function followConversation(root: string, id: string): Follower {
  return {
    async connected(): Promise<void> {
      await updateConversation(root, id, () => ({ server: markProcess(process.pid) }));
    },
    async hear({ conversation, transcript }: HookEvent): Promise<HookAnswer> {
      const isNews = transcript && transcript !== loadConversation(root, id).session.transcript;
      if (isNews && isSessionId(conversation))
        await updateConversation(root, id, () => ({ session: { id: conversation, transcript } }));
      return {};
    },
  };
}

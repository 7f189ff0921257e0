import { FOLLOW_UPS } from '../../plan/brainstorms';
import { oneLine, shorten } from '../../plan/words';
import type { News } from '../../project/conversations';
import { reportingErrors } from '../commands';
import { notify } from '../messages';
import { fileUri } from '../workspace';
import { closeDecidedDrafts, preview, showDraft } from './documents';
import { takingUp } from './take-up';

export function announce(root: string, { message, details, next, file, waiting }: News, cliScript: string): void {
  if (waiting) {
    void reportingErrors(() => showDraft(root, waiting, (_, news) => announce(root, news, cliScript)));
    return;
  }
  void reportingErrors(closeDecidedDrafts);
  const suggestion = next && !file ? ` Claude suggests: ${shorten(oneLine(next.text), 200)}` : '';
  const buttons = next && {
    [FOLLOW_UPS[next.action]]: () => reportingErrors(() => takingUp(cliScript)(root, next.action, next.text)),
  };
  notify(
    'info',
    { message: message + suggestion, details },
    { ...buttons, Open: !!file && (() => preview(fileUri(root, file))) },
  );
}

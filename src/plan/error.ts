/** Something to tell the user: plain words first, and anything technical behind "Show details". */
export interface Notice {
  readonly message: string;
  readonly details?: string | undefined;
}

/** A fix that a door can offer as a button. */
export type Remedy = 'install-claude' | 'log-in' | 'set-up' | 'trust' | 'onboard' | 'blueprint';

/** A refusal or failure whose message names the cause and says what to do next. */
export class DirectorError extends Error implements Notice {
  readonly details: string | undefined;
  readonly remedy: Remedy | undefined;

  constructor(message: string, extra: { details?: string | undefined; remedy?: Remedy } = {}) {
    super(message);
    this.details = extra.details;
    this.remedy = extra.remedy;
  }
}

const SYSTEM_ERRORS: Readonly<Record<string, string>> = {
  ENOSPC: 'The disk is full. Free some space, then try again.',
  EDQUOT: 'The disk is full. Free some space, then try again.',
  EFBIG: 'This disk takes no file that large. Free some space or raise its limit, then try again.',
  EROFS: 'This folder is read-only. Copy the project to a folder you can write to, then try again.',
  EACCES: 'Director is not allowed to change a file here. Check the permissions of the folder, then try again.',
  EPERM: 'Director is not allowed to change a file here. Close other programs that have it open, then try again.',
  EBUSY: 'Another program is holding a file that Director needs. Close it, then try again.',
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

/** Puts anything that was thrown into words for the user. */
export function explain(error: unknown): DirectorError {
  if (error instanceof DirectorError) return error;
  const cause = error instanceof Error ? error : new Error(String(error));
  const known = SYSTEM_ERRORS[errorCode(cause) ?? ''];
  return known
    ? new DirectorError(known, { details: cause.message })
    : new DirectorError('Director ran into something unexpected. Try again, and report the details if it repeats.', {
        details: cause.stack ?? cause.message,
      });
}

/** Several notices as one text, for Claude. */
export function inFull(notices: readonly Notice[]): string {
  return notices.map(({ message, details }) => (details ? `${message}\n${details}` : message)).join('\n\n');
}

/** Several notices as one, which the first speaks for. */
export function asOne([first, ...rest]: readonly Notice[]): Notice {
  return {
    message: first?.message ?? '',
    details: [first?.details, inFull(rest)].filter(Boolean).join('\n\n') || undefined,
  };
}

export const PERMISSION_MODES = ['acceptEdits', 'auto', 'manual', 'dontAsk', 'plan', 'bypassPermissions'] as const;

import type { ReactNode } from 'react';

/** What a program printed, out of sight until it is asked for. */
export function Details({ text }: { text: string | undefined }): ReactNode {
  if (!text) return null;
  return (
    <details className="more-details">
      <summary>Show details</summary>
      <pre tabIndex={0}>{text}</pre>
    </details>
  );
}

import type { ReactNode } from 'react';
import { Icon } from './icons';

interface Props {
  readonly icon: string;
  readonly heading: string;
  readonly aside?: ReactNode;
  readonly look?: 'attention' | 'wide' | undefined;
  readonly children: ReactNode;
}

export function Card({ icon, heading, aside, look, children }: Props): ReactNode {
  return (
    <section className={`card ${look ?? ''}`} aria-label={heading}>
      <div className="card-top">
        <Icon name={icon} tone={look === 'attention' ? 'needs-you' : undefined} />
        <h2>{heading}</h2>
        {aside}
      </div>
      {children}
    </section>
  );
}

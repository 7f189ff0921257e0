import type { ReactNode } from 'react';
import ReactMarkdown, { type Components } from 'react-markdown';

function Subheading({ children }: { children?: ReactNode }): ReactNode {
  return <h4>{children}</h4>;
}

/** Plan text can come from anyone. HTML shows as text, an image as its description, and only web links are links. */
const SAFE: Components = {
  img: ({ alt }) => alt,
  a: ({ href = '', children }) =>
    /^https?:\/\//i.test(href) ? (
      <a href={href} title={href}>
        {children}
      </a>
    ) : (
      children
    ),
  ...{ h1: Subheading, h2: Subheading, h3: Subheading, h5: Subheading, h6: Subheading },
};

export function Markdown({ text }: { text: string }): ReactNode {
  return (
    <div className="markdown">
      <ReactMarkdown components={SAFE}>{text}</ReactMarkdown>
    </div>
  );
}

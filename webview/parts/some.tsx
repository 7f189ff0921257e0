import { useState, type ReactNode } from 'react';

const PAGE = 50;

/** A list that starts short, and grows when asked. */
export function Some<Entry>(props: {
  of: readonly Entry[];
  first?: number;
  children: (entry: Entry) => ReactNode;
}): ReactNode {
  const [shown, setShown] = useState(props.first ?? 5);
  const hidden = props.of.length - shown;
  return (
    <ul className="lines">
      {props.of.slice(0, hidden === 1 ? undefined : shown).map((entry, at) => (
        <li key={at}>{props.children(entry)}</li>
      ))}
      {hidden > 1 && (
        <li>
          <button className="link more" onClick={() => setShown(shown + PAGE)}>
            Show {hidden > PAGE ? `${PAGE} of ${hidden}` : hidden} more
          </button>
        </li>
      )}
    </ul>
  );
}

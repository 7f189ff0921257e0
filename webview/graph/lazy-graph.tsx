import { lazy, Suspense, type ComponentProps, type ReactNode } from 'react';

const Loaded = lazy(async () => ({ default: (await import('./plan-graph')).PlanGraph }));

/** The graph, whose libraries start only when it is first shown. */
export function PlanGraph(props: ComponentProps<typeof Loaded>): ReactNode {
  return (
    <Suspense fallback={<div className="graph" />}>
      <Loaded {...props} />
    </Suspense>
  );
}

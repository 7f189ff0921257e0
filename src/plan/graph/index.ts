export { downstreamOf, drawnEdges, upstreamOf, type Edge } from './edges';
export { exportGraph, type GraphFormat } from './export';

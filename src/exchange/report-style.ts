export const REPORT_STYLE = `
:root {
  color-scheme: light dark;
  --page: #f6f7f9; --card: #fff; --line: #dfe2e7; --text: #1c2027; --quiet: #5b6472;
  --done: #17703a; --ready: #1559b7; --building: #8a5200;
}
@media screen and (prefers-color-scheme: dark) {
  :root {
    --page: #14161a; --card: #1d2026; --line: #333842; --text: #e7e9ed; --quiet: #a0a8b5;
    --done: #63cc8a; --ready: #7db3ff; --building: #f0b65a;
  }
}
* { box-sizing: border-box; margin: 0; }
body { background: var(--page); color: var(--text); font: 16px/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: 50rem; margin: auto; padding: clamp(1.5rem, 6vw, 3.5rem) 1rem; display: grid; gap: 1rem; }
h1 { font-size: 2rem; line-height: 1.2; margin: .25rem 0 .5rem; }
h2 { font-size: 1.25rem; margin-top: 1.25rem; }
h3 { font-size: 1.0625rem; }
ul { list-style: none; padding: 0; }
small { display: block; }
.quiet { color: var(--quiet); font-size: .875rem; }
.card { background: var(--card); border: 1px solid var(--line); border-radius: .625rem; padding: 1rem 1.25rem; }
.card > p.quiet { margin-bottom: .75rem; }
.headline strong { font-size: 2rem; margin-right: .5rem; }
.bar { height: .375rem; margin: .625rem 0 .75rem; border-radius: 1rem; background: var(--line); overflow: hidden; }
.bar div { height: 100%; background: var(--done); print-color-adjust: exact; }
dl { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem; }
dt { color: var(--quiet); font-size: .875rem; }
dd { font-size: 1.25rem; font-weight: 600; }
.row { display: flex; justify-content: space-between; align-items: baseline; gap: 0 1rem; }
.row > :last-child { flex: none; }
div.row { flex-wrap: wrap; }
details { border-top: 1px solid var(--line); }
details ul { padding: 0 0 .625rem 1.125rem; }
summary { display: flex; align-items: baseline; padding: .5rem 0; font-weight: 500; cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before {
  content: ''; flex: none; width: .4rem; height: .4rem; margin-right: .725rem; translate: 0 -.15rem;
  border: solid var(--quiet); border-width: 0 1.5px 1.5px 0; rotate: -45deg;
}
[open] > summary::before { rotate: 45deg; }
summary .row { flex: 1; }
li { padding: .25rem 0; break-inside: avoid; }
.state { font-size: .8125rem; font-weight: 600; color: var(--quiet); }
.done { color: var(--done); }
.ready { color: var(--ready); }
.building { color: var(--building); }
`;

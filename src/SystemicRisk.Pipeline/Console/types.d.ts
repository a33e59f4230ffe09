// The console's own types. Those of the API's answers are in answers.d.ts.

type Child = Node | string | number | null | undefined | false | Child[];

/** What a page is given. The signal fires when the user leaves it. */
interface Visit { id: string; params: URLSearchParams; signal: AbortSignal; canWrite: boolean }

interface Column<Row> { title: string; cell: (row: Row) => Child; numeric?: boolean }

/** A completed run, as the pages under Explore are given it. */
interface Explored { run: RunSummary; summary: Summary; contents: Contents; visit: Visit }

type Settings = { [key: string]: unknown };

declare const trustedTypes: { createPolicy(name: string, rules: { createHTML(text: string): string }): { createHTML(text: string): string } } | undefined;

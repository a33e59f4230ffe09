// The parts of the API's answers that the console reads. Http/openapi.json has them in full.

type Child = Node | string | number | null | undefined | false | Child[];

/** What a page is given. The signal fires when the user leaves it. */
interface Visit { id: string; params: URLSearchParams; signal: AbortSignal; canWrite: boolean }

interface Column<Row> { title: string; cell: (row: Row) => Child; numeric?: boolean }

interface Source {
  kind: string; title: string; required: boolean; status: 'arrived' | 'incomplete' | 'missing';
  cause?: string; files: string[]; latest?: string; where?: string; page?: string;
}
interface QuarterSources { quarter: string; sources: Source[] }

interface Refusal { file: string; line?: number; column?: string; cause: string; answers?: string[] }
interface Preview { about: string; refusal?: Refusal; read?: string; columns: string[]; notices: string[] }
interface Drop {
  id: string; name: string; status: string; reason?: string; uploaded: string; length: number;
  refusal?: Refusal; about?: string; states?: string;
  holds: { kind: string; quarters: string }[]; doubts?: string[];
}
interface FirmLink { scheme: string; id: string; name: string; rssd: string; filer: string; evidence?: string }
interface Links { suggested: FirmLink[]; automatic: FirmLink[] }

type Standing =
  | 'computing' | 'failed' | 'cancelled' | 'computed' | 'waiting' | 'held' | 'discarded' | 'overtaken'
  | 'sending' | 'not-delivered' | 'unchanged' | 'published' | 'revised' | 'sent' | 'retracted';
interface Run {
  id: string; quarter?: string; status: 'queued' | 'running' | 'completed' | 'failed'; trigger: string; kind?: 'official' | 'scenario';
  label?: string; differences?: string[]; created: string; finished?: string; error?: string; published?: string;
  hold?: { status: 'held' | 'released' | 'discarded' | 'overtaken'; since: string; reasons: string[]; settled?: string; note?: string; overtakenBy?: string };
  standing: Standing; reason?: string; retraction?: { at: string; note?: string; notify: boolean };
  stuckMail?: { messages: number; cause: string };
}
interface RunPage { runs: Run[]; next?: string }
interface EndedVariant { measure: string; variant: string; reason?: string }
interface Delivery { message: 'report' | 'retraction' | 'hold' | 'notice'; recipient: string; status: string; at: string; detail?: string }
interface RunDetail extends Run {
  progress: { done: number; total?: number }; inputs: { id: string; name: string }[]; skipped: EndedVariant[]; failed: EndedVariant[];
  email: { done: boolean; note?: string; recipients?: string[]; deliveries: Delivery[] };
}
interface Recipients { lists: { name: string; addresses: string[] }[]; outbox: boolean }
interface Diff {
  identical: boolean; inputs: { added: { name: string }[]; removed: { name: string }[] };
  settings: { setting: string; from?: unknown; to?: unknown }[];
  variants: { changed: { measure: string; changed: number; added: number; removed: number }[] };
}

interface Metric { name: string; title: string; unit: string; meaning: string }
interface Measure { name: string; title: string; metrics: Metric[] }
interface RunMeasure extends Measure { variant: string; variants: string[]; hasNetwork: boolean }
interface Firm { key: string; name: string; measures: string[] }
interface Contents { measures: RunMeasure[]; firms: Firm[] }
interface ResultRow { period: string; entity: string; name?: string; metric: string; value: number }

interface Headline {
  measure: string; variant: string; metric: string; period: string; value: number; text: string;
  onQuarter?: number; onYear?: number; percentile?: number; alert?: string; alertLeads?: boolean; likeForLikeChange?: number; comparedWith?: string;
}
interface DashboardRow {
  headline: Headline; label: string; caption: string; isCaveat: boolean; coverage: string;
  likeForLike: string; since: string; onQuarter: string; onYear: string; place: string; trend?: string; alert?: string; reported?: string;
}
interface SummaryText { lead?: string; text: string; firm?: string }
interface Summary {
  quarter: string; synthetic: boolean; verdict: string; opening?: SummaryText[]; dashboard: DashboardRow[];
  qualifications: SummaryText[]; findings: SummaryText[]; watch: SummaryText[]; note: string; measures: { name: string; variant: string }[];
}
interface Point { period: string; value: number; low?: number; high?: number }
interface Series {
  metric: Metric; variant: string; entity?: string; firm?: string; name: string; points: Point[]; band: string[]; breaks: string[];
  notices: string[]; entities: { entity: string; name: string }[]; hasFirms: boolean; chart?: string;
}
interface FirmValue { metric: Metric; period: string; value: number; periods: number; rank?: number; among?: number }
interface FirmMeasure { name: string; title: string; variant: string; isBenchmark: boolean; isRiskNeutral: boolean; rankedBy?: string; values: FirmValue[] }
interface FirmPage { key: string; name: string; measures: FirmMeasure[] }
interface Network {
  title: string; variant: string; period: string; metric: Metric; kinds: string[]; chart?: string;
  firms: { key: string; name: string }[]; links: { from: string; to: string; value: number; kind: number }[];
}

/** A completed run, as the pages under Explore are given it. */
interface Explored { run: Run; summary: Summary; contents: Contents; visit: Visit }

type Settings = { [key: string]: unknown };

declare const trustedTypes: { createPolicy(name: string, rules: { createHTML(text: string): string }): { createHTML(text: string): string } } | undefined;

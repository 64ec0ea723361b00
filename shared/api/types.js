/** The shapes of openapi.yaml that the extension and the search page read. */

/**
 * @typedef {object} Result
 * @property {string} url
 * @property {string} title
 * @property {string} snippet
 * @property {[number, number][]} highlights
 * @property {string} site
 * @property {string} lang
 * @property {number} score
 * @property {string | null} published
 * @property {Depth} depth
 * @property {boolean} good
 * @property {boolean} more_from_site
 * @property {Explanation} [explanation]
 * @property {Via} [via]
 * @property {string} [summary]
 * @property {{site_added: boolean}} [outside] Marks a page that another engine found.
 */

/**
 * @typedef {"listed" | "brief" | "full"} Depth
 * @typedef {{name: string, label: string, points: number}} Points
 * @typedef {{parts: Points[], site_factor: number, penalty: number, signals: Points[],
 *   percentile: number, tiles: number[]}} Explanation
 * @typedef {{kind: "rephrased" | "lateral" | "anti_seo" | "translated", query: string, lang?: string,
 *   link?: Link}} Via
 * @typedef {{sites: number, page?: {url: string, title: string}}} Link
 * @typedef {{results: Result[], confident: boolean, suggestion: string | null, total: number,
 *   notice?: string}} Results
 */

/**
 * @typedef {(Results & {type: "results", llm: "used" | "available" | "unavailable"})
 *   | {type: "suggestions", queries: Via[]}
 *   | {type: "expansion", group: "rabbit_holes" | "other_languages", results: Result[]}
 *   | {type: "summary", url: string, summary: string}
 *   | {type: "sources", results: Result[]}
 *   | {type: "text", text: string}
 *   | {type: "found", engine: EngineCredit, results: Result[]}
 *   | {type: "notice", message: string}
 *   | {type: "done"}} StreamEvent
 */

/**
 * @typedef {"normal" | "boost" | "demote" | "block"} Preference
 * @typedef {{kind: "site" | "path" | "page", url: string}} Scope
 * @typedef {"candidate" | "queued" | "crawling" | "ready" | "failed" | "refused" | "blocked"} SiteState
 */

/**
 * @typedef {object} Site
 * @property {string} site
 * @property {string} url
 * @property {string} title
 * @property {SiteState} state
 * @property {string} reason
 * @property {string} warning
 * @property {"user" | "import" | "starter" | "list" | "discovered"} origin
 * @property {Preference} preference
 * @property {number} pages
 * @property {number} pending
 * @property {number | null} penalty
 * @property {Scope[]} scopes
 * @property {boolean} [added]
 * @property {string} [address] What was really added, which may lack a secret that was in the request.
 * @property {string} [notice] Says so if it does.
 */

/**
 * @typedef {object} Status
 * @property {string} version
 * @property {number} pages
 * @property {number} sites
 * @property {number} pending
 * @property {number} candidates
 * @property {number} leads
 * @property {boolean} searchable
 * @property {{state: "idle" | "crawling" | "paused" | "over_budget" | "offline" | "on_battery",
 *   message: string}} crawl
 * @property {Record<Depth, number>} depths
 * @property {{feeds: number, feeds_checked_this_week: number, posts_this_week: number}} freshness
 * @property {number} paired
 * @property {{disk_mb: number, disk_budget_mb: number, downloaded_today_mb: number,
 *   daily_download_mb: number}} budget
 */

/**
 * @typedef {{configured: boolean, mode: "auto" | "click" | "off", model: string, address: string,
 *   disclosure: string, calls_today: number, daily_calls: number}} Llm
 * @typedef {{terms: string[], query: string, pages: {url: string, title: string, quote?: string}[]}} LatticeStep
 * @typedef {{id: string, name: string, url: string, licence: string, licence_url: string}} EngineCredit
 * @typedef {EngineCredit & {on: boolean, host: string, key: "none" | "optional" | "required",
 *   has_key: boolean, calls_today: number, problem: string}} OtherEngine
 * @typedef {{url: string, title: string, kind: "sites" | "popular", entries: number,
 *   fetched_at: number | null, problem: string}} Subscription
 * @typedef {{values: Record<string, string | number | boolean | string[]>, locked: string[]}} Settings
 */

/**
 * What each operation answers.
 * @typedef {object} Answers
 * @property {Status} status
 * @property {Status} setCrawl
 * @property {void} pair
 * @property {void} unpair
 * @property {Results} search
 * @property {Record<string, number | boolean>} searchDefaults
 * @property {{id: string, label: string}[]} categories
 * @property {Result} surprise
 * @property {Results} similar
 * @property {{paths: string[][], steps: LatticeStep[], message: string}} lattice
 * @property {{url: string, title: string, lang: string, html: string, depth: Depth}} preview
 * @property {void} opened
 * @property {void} clearUse
 * @property {{query: string | null}} example
 * @property {{folder: string}} buildExtension
 * @property {{sites: Site[], total: number}} sites
 * @property {Site} addSite
 * @property {Site} site
 * @property {Site} setPreference
 * @property {void} removeSite
 * @property {Record<string, string>} icons
 * @property {{format: string, sites: number, pages: number, problems: string[]}} importFile
 * @property {Blob} exportFile
 * @property {Subscription[]} subscriptions
 * @property {Subscription[]} subscribe
 * @property {Subscription[]} unsubscribe
 * @property {Settings} settings
 * @property {Settings} changeSettings
 * @property {Llm} llm
 * @property {Llm} setLlmKey
 * @property {OtherEngine[]} otherEngines
 * @property {OtherEngine[]} setEngineKey
 */

/**
 * @typedef {Record<string, string | number | boolean | string[] | undefined>} Query
 * @typedef {"explore" | "answer" | "askOtherEngines"} StreamName
 */

/**
 * The backend, reached over HTTP or through the extension's background. Failures are ApiErrors.
 * An aborted stream simply ends.
 * @typedef {object} Api
 * @property {<Name extends keyof Answers>(name: Name, query?: Query, body?: object)
 *   => Promise<Answers[Name]>} call
 * @property {(name: StreamName, query: Query, signal: AbortSignal) => AsyncIterable<StreamEvent>} stream
 */

export {};

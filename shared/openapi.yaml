openapi: 3.1.0
info:
  title: Hearch
  version: "1"
  description: |
    Every route but health needs `Authorization: Bearer TOKEN`; `hearch token` prints it. Writes take
    JSON only. All text in answers is plain text, except the sanitised `html` of a preview. Offsets into
    text count Unicode code points. Later releases may add fields, routes and event types.
servers:
  - url: http://127.0.0.1:7734/api/v1
security:
  - token: []

paths:
  /health:
    get:
      summary: The version, and proof that this server holds the token
      security: []
      parameters:
        - {name: challenge, in: query, schema: {type: string, maxLength: 128}}
      responses:
        "200":
          description: >
            `proof` answers a challenge: the hex HMAC-SHA256 of `HOST\nCHALLENGE` keyed by the token, where
            HOST is the request's Host header. A client checks it before it sends the token or a query.
          content:
            application/json:
              schema:
                type: object
                required: [name, version]
                properties: {name: {const: hearch}, version: {type: string}, proof: {type: string}}
        default: &error
          description: The cause, in one line.
          content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}

  /status:
    get:
      summary: Counts and crawl progress
      responses: &status
        "200":
          description: The library now.
          content: {application/json: {schema: {$ref: "#/components/schemas/Status"}}}
        default: *error

  /crawl:
    put:
      summary: Pause or resume crawling
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [paused], properties: {paused: {type: boolean}}}
      responses: *status

  /opened:
    post:
      summary: Note that a result was opened, so that its page is held in full
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [url], properties: {url: {type: string, maxLength: 2048}}}
      responses: &empty
        "204": {description: Done.}
        default: *error

  /use:
    delete:
      summary: Clear the record of which pages were shown and opened
      responses: *empty

  /pairings:
    post:
      summary: Pair an extension, so that its origin gets cross-origin answers
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [origin]
              properties: {origin: {type: string, pattern: "^(chrome|moz)-extension://[a-z0-9-]{1,64}$"}}
      responses: *empty
    delete:
      summary: Forget a paired extension
      parameters:
        - {name: origin, in: query, required: true, schema: {type: string}}
      responses: *empty

  /search:
    get:
      summary: Direct results; never waits for an LLM
      parameters:
        - &q {name: q, in: query, required: true, schema: {type: string, maxLength: 2048}}
        - &limit {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 100, default: 10}}
        - {name: offset, in: query, schema: {type: integer, minimum: 0, maximum: 1000, default: 0}}
        - &explain {name: explain, in: query, description: Adds `explanation` to each result., schema: {type: boolean}}
        - &careful {name: careful, in: query, description: A model reads the best results before they are ordered and called good., schema: {type: boolean}}
        - &typing {name: typing, in: query, description: The last word may be unfinished., schema: {type: boolean}}
        - &private {name: private, in: query, description: Nothing is noted of what was shown., schema: {type: boolean}}
        - &diversity {name: diversity, in: query, schema: &share {type: number, minimum: 0, maximum: 1}}
        - &fairness {name: fairness, in: query, schema: *share}
        - &relevance {name: relevance, in: query, description: "Scaled with diversity and fairness to a sum of 1.", schema: *share}
        - &k1 {name: k1, in: query, schema: {type: number, minimum: 0, maximum: 3}}
        - &b {name: b, in: query, schema: *share}
        - &pagerank {name: pagerank, in: query, description: Weight of the site's rank., schema: {type: number, minimum: 0, maximum: 5}}
        - &strictness {name: strictness, in: query, description: Weight of the penalty., schema: {type: number, minimum: 0, maximum: 100}}
        - &skip_top {name: skip_top, in: query, description: Drops the N most visited sites., schema: {type: integer, minimum: 0, maximum: 1000000}}
        - &text_only {name: text_only, in: query, schema: {type: boolean}}
        - &no_scripts {name: no_scripts, in: query, schema: {type: boolean}}
        - &no_trackers {name: no_trackers, in: query, schema: {type: boolean}}
      responses: &results
        "200":
          description: Results, best first.
          content: {application/json: {schema: {$ref: "#/components/schemas/Results"}}}
        default: *error

  /search/defaults:
    get:
      summary: The value that each ranking parameter of search has when it is left out
      responses:
        "200":
          description: Values by parameter name.
          content: {application/json: {schema: {type: object, additionalProperties: {type: [number, boolean]}}}}
        default: *error

  /explore:
    get:
      summary: Direct results at once, then what expansions, other languages and summaries add
      parameters:
        - *q
        - *limit
        - *explain
        - *careful
        - *typing
        - *private
        - *diversity
        - *fairness
        - *relevance
        - *k1
        - *b
        - *pagerank
        - *strictness
        - *skip_top
        - *text_only
        - *no_scripts
        - *no_trackers
        - name: llm
          in: query
          description: "`true` is the user's click. `false` forbids any LLM call, as for private windows and typing."
          schema: {type: boolean}
        - {name: category, in: query, description: An id from /categories., schema: {type: string}}
      responses: &events
        "200":
          description: One event a line. The last is `done`. Blank lines may come between, and mean nothing.
          content: {application/x-ndjson: {schema: {$ref: "#/components/schemas/Event"}}}
        default: *error

  /answer:
    get:
      summary: An answer from the best passages, as `sources`, `text` and `notice` events
      parameters:
        - *q
        - {name: llm, in: query, description: "`false` gives the extractive form.", schema: {type: boolean}}
      responses: *events

  /extension:
    post:
      summary: Build the extension's folder, ready to load
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, properties: {browser: {type: string, enum: [chrome, firefox], default: chrome}}}
      responses:
        "200":
          description: Its path on the server's computer.
          content:
            application/json:
              schema: {type: object, required: [folder], properties: {folder: {type: string}}}
        default: *error

  /example:
    get:
      summary: A query for which this library has good results
      responses:
        "200":
          description: The query, or null if none was found.
          content:
            application/json:
              schema: {type: object, required: [query], properties: {query: {type: [string, "null"]}}}
        default: *error

  /categories:
    get:
      summary: Presets that steer expansion
      responses:
        "200":
          description: The presets.
          content:
            application/json:
              schema:
                type: array
                items: {type: object, required: [id, label], properties: {id: {type: string}, label: {type: string}}}
        default: *error

  /surprise:
    get:
      summary: One good post not shown before; 404 when there is none
      parameters:
        - {name: q, in: query, description: Step sideways from this query., schema: {type: string, maxLength: 2048}}
        - {name: url, in: query, description: Step sideways from this page., schema: {type: string}}
      responses:
        "200":
          description: The page. Its `via` names the subject by which a step sideways came.
          content: {application/json: {schema: {$ref: "#/components/schemas/Result"}}}
        default: *error

  /similar:
    get:
      summary: More like a page (`url`) or a site (`site`)
      parameters:
        - {name: url, in: query, schema: {type: string}}
        - {name: site, in: query, schema: {type: string}}
        - *limit
      responses: *results

  /lattice:
    get:
      summary: Paths of terms from `a` that make `b` salient
      parameters:
        - {name: a, in: query, required: true, schema: {type: string, maxLength: 200}}
        - {name: b, in: query, required: true, schema: {type: string, maxLength: 200}}
      responses:
        "200":
          description: The lattice; `paths` is empty when none was found, and `message` says why.
          content: {application/json: {schema: {$ref: "#/components/schemas/Lattice"}}}
        default: *error

  /preview:
    get:
      summary: A stored page for reading; it loads nothing from anywhere
      parameters:
        - {name: url, in: query, required: true, schema: {type: string}}
        - {name: q, in: query, description: Its terms are wrapped in `mark`., schema: {type: string, maxLength: 2048}}
      responses:
        "200":
          description: The page.
          content:
            application/json:
              schema:
                type: object
                required: [url, title, lang, html]
                properties:
                  url: {type: string}
                  title: {type: string}
                  lang: {type: string}
                  html: {type: string, description: "Below full depth, only the opening, or empty."}
                  depth: {enum: [listed, brief, full]}
        default: *error

  /sites:
    get:
      summary: The library's sites, the newest first
      parameters:
        - {name: q, in: query, description: Part of a name or title., schema: {type: string, maxLength: 200}}
        - {name: state, in: query, schema: {$ref: "#/components/schemas/SiteState"}}
        - {name: origin, in: query, schema: {$ref: "#/components/schemas/SiteOrigin"}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - {name: offset, in: query, schema: {type: integer, minimum: 0, maximum: 100000000, default: 0}}
      responses:
        "200":
          description: One page of sites, and how many match in all.
          content:
            application/json:
              schema:
                type: object
                required: [sites, total]
                properties:
                  sites: {type: array, items: {$ref: "#/components/schemas/Site"}}
                  total: {type: integer}
        default: *error
    post:
      summary: Add a site; answers once it is durably queued
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url]
              properties:
                url: {type: string, maxLength: 2048}
                scope:
                  description: >
                    The whole site, everything under this path, or this page alone. Left out, an address
                    of a folder just below the root means that path, and any other means the site.
                  enum: [site, path, page]
      responses:
        "202":
          description: The site, with `added` false when the user had already added this.
          content: {application/json: {schema: {$ref: "#/components/schemas/Site"}}}
        default: *error

  /site:
    parameters:
      - {name: url, in: query, required: true, description: The site's name or any address on it., schema: {type: string}}
    get:
      summary: One site; 404 when the library does not know it. Nothing is recorded.
      responses: &site
        "200":
          description: The site.
          content: {application/json: {schema: {$ref: "#/components/schemas/Site"}}}
        default: *error
    patch:
      summary: Boost, demote or block a site, or undo that with `normal`
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [preference]
              properties: {preference: {$ref: "#/components/schemas/Preference"}}
      responses: *site
    delete:
      summary: Remove a site and its pages, or with `scope` undo one addition of `url`
      parameters:
        - {name: scope, in: query, schema: {enum: [site, path, page]}}
      responses: *empty

  /icons:
    get:
      summary: Stored favicons as data addresses, by site; sites without one are left out
      parameters:
        - {name: site, in: query, required: true, schema: {type: array, maxItems: 100, items: {type: string}}}
      responses:
        "200":
          description: The icons.
          content: {application/json: {schema: {type: object, additionalProperties: {type: string}}}}
        default: *error

  /import:
    post:
      summary: Import a file of at most 16 MB, as `hearch import` does
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [content]
              properties: {name: {type: string, maxLength: 255}, content: {type: string, contentEncoding: base64}}
      responses:
        "200":
          description: What was taken, and each row that was not.
          content:
            application/json:
              schema:
                type: object
                required: [format, sites, pages, problems]
                properties:
                  format: {type: string}
                  sites: {type: integer}
                  pages: {type: integer}
                  problems: {type: array, items: {type: string}}
        default: *error

  /export:
    get:
      summary: The sites as OPML, or the pages as a gzipped WARC
      parameters:
        - {name: format, in: query, schema: {enum: [opml, warc], default: opml}}
      responses:
        "200":
          description: The file.
          content: {text/x-opml: {}, application/gzip: {}}
        default: *error

  /subscriptions:
    get:
      summary: Public lists that the library follows
      responses: &subscriptions
        "200":
          description: The lists.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Subscription"}}}}
        default: *error
    post:
      summary: Follow a list of sites, or a ranked list of popular sites for `skip_top`
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [url]
              properties: {url: {type: string, maxLength: 2048}, kind: {enum: [sites, popular], default: sites}}
      responses: *subscriptions
    delete:
      summary: Stop following a list; sites already taken stay
      parameters:
        - {name: url, in: query, required: true, schema: {type: string}}
      responses: *subscriptions

  /settings:
    get:
      summary: Settings that can be changed while Hearch runs
      responses: &settings
        "200":
          description: The values, and the names of those fixed by the environment.
          content:
            application/json:
              schema:
                type: object
                required: [values, locked]
                properties:
                  values: {$ref: "#/components/schemas/Settings"}
                  locked: {type: array, items: {type: string}}
        default: *error
    patch:
      summary: Change settings, in config.toml
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}
      responses: *settings

  /llm:
    get:
      summary: Whether an LLM is set up, what is sent to it, and today's use
      responses: &llm
        "200":
          description: The key itself is never returned.
          content: {application/json: {schema: {$ref: "#/components/schemas/Llm"}}}
        default: *error
    put:
      summary: Store the key; an empty one removes it
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object, required: [key], properties: {key: {type: string, maxLength: 500}}}
      responses: *llm

  /other-engines:
    get:
      summary: The other engines that can be turned on, and their state
      responses: &other_engines
        "200":
          description: Keys are never returned.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/OtherEngine"}}}}
        default: *error
    put:
      summary: Store an engine's key; an empty one removes it
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [id, key]
              properties: {id: {$ref: "#/components/schemas/EngineId"}, key: {type: string, maxLength: 500}}
      responses: *other_engines

  /other-engines/search:
    get:
      summary: Send the query to the engines that are on, for `found` and `notice` events
      description: Nothing is sent with `private` or `typing`, or for any token but the owner's.
      parameters: [*q, *private, *typing]
      responses: *events

components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  schemas:
    Error:
      type: object
      required: [error]
      properties: {error: {type: string}}

    Status:
      type: object
      required: [version, pages, sites, pending, candidates, leads, searchable, crawl, paired, budget]
      properties:
        version: {type: string}
        pages: {type: integer}
        sites: {type: integer, description: Sites that are taken and not blocked.}
        pending: {type: integer, description: Addresses that wait for their first visit.}
        candidates: {type: integer, description: Sites being assessed.}
        leads: {type: integer, description: Listed or linked sites not yet looked at.}
        searchable: {type: boolean, description: Whether the index has caught up with the store.}
        crawl:
          type: object
          required: [state, message]
          properties: {state: {enum: [idle, crawling, paused, over_budget, offline, on_battery]}, message: {type: string}}
        depths:
          description: Pages by how much of them is held.
          type: object
          required: [listed, brief, full]
          additionalProperties: {type: integer}
        freshness:
          type: object
          required: [feeds, feeds_checked_this_week, posts_this_week]
          additionalProperties: {type: integer}
        role: {enum: [owner, curate, read], description: What the token may do.}
        paired: {type: integer, description: How many extensions are paired.}
        budget:
          type: object
          required: [disk_mb, disk_budget_mb, downloaded_today_mb, daily_download_mb]
          additionalProperties: {type: number}

    SiteState: {enum: [candidate, queued, crawling, ready, failed, refused, blocked]}
    SiteOrigin: {enum: [user, import, starter, list, discovered]}
    Preference: {enum: [normal, boost, demote, block]}
    Site:
      type: object
      required: [site, url, title, state, reason, warning, origin, preference, pages, pending, penalty, scopes]
      properties:
        site: {type: string}
        url: {type: string}
        title: {type: string}
        state: {$ref: "#/components/schemas/SiteState"}
        reason: {type: string, description: Why the site is in this state.}
        warning: {type: string, description: Not empty when the user's own choice looks commercial.}
        origin: {$ref: "#/components/schemas/SiteOrigin"}
        preference: {$ref: "#/components/schemas/Preference"}
        pages: {type: integer}
        pending: {type: integer}
        penalty: {type: [number, "null"], description: The mean over its pages; 0 is cleanest.}
        scopes:
          type: array
          items: {type: object, properties: {kind: {enum: [site, path, page]}, url: {type: string}}}
        added: {type: boolean}
        address: {type: string, description: "What was added, without anything that looked like a secret."}
        notice: {type: string, description: Not empty when a secret was left out.}

    Subscription:
      type: object
      required: [url, title, kind, entries, fetched_at, problem]
      properties:
        url: {type: string}
        title: {type: string}
        kind: {enum: [sites, popular]}
        entries: {type: integer}
        fetched_at: {type: [number, "null"], description: Unix time.}
        problem: {type: string}

    Settings:
      type: object
      additionalProperties: false
      properties:
        crawl_delay: {type: number, minimum: 0}
        site_pages: {type: integer, minimum: 1}
        discover: {type: boolean}
        deepen_shown: {type: boolean}
        spare_battery: {type: boolean}
        topics: &words {type: array, maxItems: 100, items: {type: string}}
        crawl_languages: *words
        disk_budget_mb: {type: integer, minimum: 1}
        daily_download_mb: {type: integer, minimum: 1}
        language: {type: string, pattern: "^[a-z]{2,3}$"}
        other_languages: *words
        llm_mode: {enum: [auto, click, "off"]}
        llm_model: {type: string}
        llm_base_url: {type: string}
        llm_daily_calls: {type: integer, minimum: 0}
        other_engines: {type: array, maxItems: 100, items: {$ref: "#/components/schemas/EngineId"}}
        other_engine_daily_calls: {type: integer, minimum: 0}

    EngineId: {enum: [marginalia, mwmbl, wiby, searchmysite, kagi]}
    EngineCredit:
      type: object
      required: [id, name, url, licence, licence_url]
      properties:
        id: {$ref: "#/components/schemas/EngineId"}
        name: {type: string}
        url: {type: string}
        licence: {type: string, description: Of its results; empty when it states none.}
        licence_url: {type: string}
    OtherEngine:
      $ref: "#/components/schemas/EngineCredit"
      required: ["on", host, key, has_key, calls_today, problem]
      properties:
        "on": {type: boolean, description: Whether the setting `other_engines` names it.}
        host: {type: string, description: Where queries go.}
        key: {enum: [none, optional, required]}
        has_key: {type: boolean}
        calls_today: {type: integer}
        problem: {type: string, description: "Why it is not asked just now, though it is on."}

    Llm:
      type: object
      required: [configured, mode, model, address, disclosure, calls_today, daily_calls]
      properties:
        configured: {type: boolean}
        mode: {enum: [auto, click, "off"]}
        model: {type: string}
        address: {type: string}
        disclosure: {type: string, description: "What is sent and where, to show before the first call."}
        calls_today: {type: integer}
        daily_calls: {type: integer}
        tokens_today: {type: integer}

    Results:
      type: object
      required: [results, confident, suggestion, total]
      properties:
        results: &list {type: array, items: {$ref: "#/components/schemas/Result"}}
        confident: {type: boolean, description: False when the panel should stay quiet.}
        suggestion: {type: [string, "null"]}
        total: {type: integer, description: How many results paging can reach.}
        notice: {type: string, description: One line when the answer is incomplete.}

    Result:
      type: object
      required: [url, title, snippet, highlights, site, lang, score, published, good, more_from_site]
      properties:
        url: {type: string, description: "Not a web address for an imported document without one."}
        title: {type: string}
        snippet: {type: string}
        highlights:
          description: Start and end of each matching stretch of the snippet.
          type: array
          items: {type: array, minItems: 2, maxItems: 2, items: {type: integer}}
        site: {type: string}
        lang: {type: string}
        score: {type: number, description: Higher is better.}
        published: {type: [string, "null"], format: date}
        good: {type: boolean, description: Good enough for the panel.}
        depth: {enum: [listed, brief, full], description: "How much of the page is held. Below full, the snippet is its opening or empty."}
        more_from_site: {type: boolean, description: An earlier result comes from the same site.}
        explanation: {$ref: "#/components/schemas/Explanation"}
        via: {$ref: "#/components/schemas/Via"}
        summary: {type: string, description: For a page in another language.}
        outside:
          description: Marks a page that another engine found. Its `score` is 0.
          type: object
          required: [site_added]
          properties: {site_added: {type: boolean, description: Whether the user has added its site.}}

    Explanation:
      type: object
      required: [parts, site_factor, penalty, signals, percentile, tiles]
      properties:
        parts: &points
          type: array
          items:
            type: object
            required: [name, label, points]
            properties: {name: {type: string}, label: {type: string}, points: {type: number}}
        site_factor: {type: number}
        penalty: {type: number}
        signals: *points
        percentile: {type: number, minimum: 0, maximum: 100}
        tiles: {type: array, maxItems: 8, items: *share}

    Via:
      type: object
      required: [kind, query]
      properties:
        kind: {enum: [rephrased, lateral, anti_seo, translated]}
        query: {type: string}
        lang: {type: string}
        link:
          description: What links a subject of the graph to the query.
          type: object
          required: [sites]
          properties:
            sites: {type: integer, minimum: 0, description: "How many sites write about both; 0 when it is only near in meaning."}
            page:
              description: A post that has both.
              type: object
              required: [url, title]
              properties: {url: {type: string}, title: {type: string}}

    Event:
      type: object
      required: [type]
      description: |
        - `results`: the fields of Results, and `llm`.
        - `suggestions`: `queries` worth a click.
        - `expansion`: `results` that no earlier event had, each with `via`, for one `group`.
        - `summary`: a better `summary` for the result at `url`.
        - `sources`: the `results` that an answer cites as [1], [2] and so on.
        - `text`: the next piece of an answer.
        - `found`: the good `results` of one other `engine`.
        - `notice`: one `message` for the user, such as why the LLM was not used.
        - `done`.
      properties:
        type: {enum: [results, suggestions, expansion, summary, sources, text, found, notice, done]}
        engine: {$ref: "#/components/schemas/EngineCredit"}
        results: *list
        llm: {enum: [used, available, unavailable], description: "`available` means that a click would use it."}
        queries: {type: array, items: {$ref: "#/components/schemas/Via"}}
        group: {enum: [rabbit_holes, other_languages]}
        url: {type: string}
        summary: {type: string}
        text: {type: string}
        message: {type: string}

    Lattice:
      type: object
      required: [paths, steps, message]
      properties:
        paths: {type: array, items: {type: array, items: {type: string}}}
        steps:
          type: array
          description: One for each beginning of a path, with the pages that support it.
          items:
            type: object
            required: [terms, query, pages]
            properties:
              terms: {type: array, items: {type: string}}
              query: {type: string}
              pages:
                description: The first is the post that justifies the step.
                type: array
                items:
                  type: object
                  required: [url, title]
                  properties:
                    url: {type: string}
                    title: {type: string}
                    quote: {type: string, description: The passage that shows the step; may be empty.}
        message: {type: string}

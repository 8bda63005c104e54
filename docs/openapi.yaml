openapi: 3.1.0
info:
  title: Advice oracle for the online unbounded knapsack problem
  version: "1"
  description: >-
    An operator uploads instances and creates runs. A player, who holds only a run's ticket, takes
    items one at a time and reads advice bits, which the oracle counts. Every error is an RFC 9457
    problem document, and changes nothing. A field or query parameter that is not listed is refused.
servers:
  - url: http://127.0.0.1:8470
security:
  - operator: []
  - {}
tags:
  - {name: operator, description: "Needs the operator's token, where the oracle has one."}
  - {name: player, description: The ticket in the path opens one run and nothing else.}
  - {name: worker, description: "Needs the workers' token, where the oracle has a token."}
  - {name: public}

paths:
  /v1/instances:
    post:
      tags: [operator]
      operationId: uploadInstance
      summary: Store an instance file
      parameters:
        - name: format
          in: query
          description: >-
            json, csv, arrays, ukp, sukp, kplib, pisinger, stanford or jooken, perhaps with hints
            after a colon (see formats.md). Found from the content and the name if absent.
          schema: {type: string, examples: [kplib, "csv:size,value"]}
        - {name: capacity, in: query, description: In place of the file's., schema: {type: string}}
        - {name: name, in: query, description: The file's name., schema: {type: string}}
        - name: pick
          in: query
          description: >-
            Which of the file's instances to store, from 1, or all. Needed if it holds several, which
            are then named NAME#K.
          schema: {type: string, pattern: "^([0-9]+|all)$"}
        - name: Idempotency-Key
          in: header
          description: A name under which /v1/requests tells of this upload.
          schema: {type: string}
      requestBody:
        required: true
        content: {application/octet-stream: {}}
      responses:
        "201":
          description: At least one instance is new.
          content: {application/json: {schema: {$ref: "#/components/schemas/Upload"}}}
        "200":
          description: The oracle had them all already, perhaps under other names.
          content: {application/json: {schema: {$ref: "#/components/schemas/Upload"}}}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [operator]
      operationId: listInstances
      summary: List the instances, newest first
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [instances, total, next_offset]
                properties:
                  instances: {type: array, items: {$ref: "#/components/schemas/Instance"}}
                  total: {$ref: "#/components/schemas/Count"}
                  next_offset: {$ref: "#/components/schemas/NextOffset"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/instances/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      tags: [operator]
      operationId: getInstance
      summary: Describe an instance
      responses:
        "200": {$ref: "#/components/responses/Instance"}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [operator]
      operationId: deleteInstance
      summary: Delete an instance and its solution
      description: >-
        409 while a run on it is queued or open. A solve of it ends, and whoever waits for that gets
        404. The reports of its runs stay.
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/instances/{id}/items:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      tags: [operator]
      operationId: listItems
      summary: Stream the items as they were parsed, for an encoder of your own
      parameters: [{$ref: "#/components/parameters/After"}]
      responses:
        "200": {$ref: "#/components/responses/Items"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/instances/{id}/solution:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      tags: [operator]
      operationId: getSolution
      summary: Give the solution, solving first if need be
      parameters: [{$ref: "#/components/parameters/Variant"}]
      responses:
        "200": {$ref: "#/components/responses/Solution"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      tags: [operator]
      operationId: improveSolution
      summary: Solve again under other limits
      description: >-
        It solves only if the stored solution is unproven, and either the time limit is longer or
        the gap that stopped it is smaller.
        Later runs use the result.
      parameters: [{$ref: "#/components/parameters/Variant"}]
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                variant: {$ref: "#/components/schemas/Variant", description: In place of the query's.}
                time_limit: {type: number, minimum: 0, description: Seconds; 0 for none.}
                gap: {type: number, minimum: 0, description: Relative; 0 for none.}
      responses:
        "200": {$ref: "#/components/responses/Solution"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/requests/{key}:
    parameters:
      - name: key
        in: path
        required: true
        description: The Idempotency-Key of a request that uploads or creates a run.
        schema: {type: string, maxLength: 95}
    get:
      tags: [operator]
      operationId: getRequest
      summary: Tell whether a request is still under way
      description: 404 if it never arrived, or has been answered.
      responses:
        "204": {description: It is. Wait for its answer.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/schemes:
    get:
      tags: [operator]
      operationId: listSchemes
      summary: List the schemes, those of plug-ins too
      responses:
        "200":
          description: All of them.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Scheme"}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/runs:
    post:
      tags: [operator]
      operationId: orderRun
      summary: Create a run
      description: It answers once the instance is solved and the tape is written.
      parameters:
        - name: Idempotency-Key
          in: header
          description: >-
            The same key and body give the same run again, or wait for the first request's result;
            another body gives 422.
          schema: {type: string}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [instance]
              properties:
                instance: {type: string}
                scheme: {type: string, description: "By default near-optimal, or one for the variant."}
                variant: {$ref: "#/components/schemas/Variant", description: "By default the scheme's own."}
                fee: {$ref: "#/components/schemas/QuantityInput", description: With reservation; 1/10 by default.}
                params:
                  type: object
                  additionalProperties: {$ref: "#/components/schemas/QuantityInput"}
                tape:
                  $ref: "#/components/schemas/Bits"
                  description: >-
                    The caller's own advice, for the scheme's decoder. Without a scheme, the caller
                    decodes it too.
                flip:
                  type: array
                  description: The offsets of bits to invert, from 0.
                  uniqueItems: true
                  items: {type: integer, minimum: 0, maximum: 1048575}
                noise:
                  $ref: "#/components/schemas/QuantityInput"
                  description: Each bit is inverted with this probability, by the seed.
                seed: {$ref: "#/components/schemas/Count", default: 0}
                mode: {enum: [lockstep, stream], default: lockstep}
                player: {enum: [caller, worker, oracle], default: caller}
                by_hand:
                  type: boolean
                  description: The caller is a person and not the decoder, so no guarantee is claimed.
      responses:
        "201":
          description: The run, with its ticket if the caller plays.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Run", required: [ticket]}
        default: {$ref: "#/components/responses/Problem"}
    get:
      tags: [operator]
      operationId: listRuns
      summary: List the runs, newest first, without flip, advice, reads, packing and the lists of actions
      parameters:
        - $ref: "#/components/parameters/Offset"
        - $ref: "#/components/parameters/Limit"
        - {name: state, in: query, schema: {$ref: "#/components/schemas/State"}}
        - {name: instance, in: query, schema: {type: string}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                type: object
                required: [runs, total, next_offset]
                properties:
                  runs: {type: array, items: {$ref: "#/components/schemas/Run"}}
                  total: {$ref: "#/components/schemas/Count"}
                  next_offset: {$ref: "#/components/schemas/NextOffset"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/runs/{id}:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      tags: [operator]
      operationId: getRun
      summary: Give a run's state, and its report once it is finished
      responses:
        "200":
          description: The run.
          content: {application/json: {schema: {$ref: "#/components/schemas/Run"}}}
        default: {$ref: "#/components/responses/Problem"}
    delete:
      tags: [operator]
      operationId: deleteRun
      summary: Delete a run that has ended or is queued
      description: 409 while it is open. Its ticket and its Idempotency-Key are forgotten with it.
      responses:
        "204": {description: Deleted.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/runs/{id}/replay:
    parameters: [{$ref: "#/components/parameters/Id"}]
    get:
      tags: [operator]
      operationId: getReplay
      summary: Give a finished run's items and tape fields, in bounded length
      description: 409 if the run is not finished, and 410 if its instance was deleted.
      parameters:
        - name: labels
          in: query
          description: With `decoder`, the scheme's decoder labels the fields, also on a wrong tape.
          schema: {enum: [encoder, decoder], default: encoder}
      responses:
        "200":
          description: What the web page replays.
          content: {application/json: {schema: {$ref: "#/components/schemas/Replay"}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/decodings:
    post:
      tags: [operator]
      operationId: decodeNothing
      summary: Give what a scheme's decoder says before any item or bit, such as its constants
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [scheme]
              properties:
                scheme: {type: string}
                variant: {$ref: "#/components/schemas/Variant"}
                params: {type: object}
                capacity: {$ref: "#/components/schemas/Quantity", description: 1 by default.}
      responses:
        "200":
          description: Nothing is stored.
          content: {application/json: {schema: {$ref: "#/components/schemas/Decoding"}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/comparisons:
    post:
      tags: [operator]
      operationId: chartRuns
      summary: Lay out the chart of advice bits against ratio for some runs
      description: >-
        The runs must have one instance, variant and fee; 409 if one is not finished. Nothing is stored.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              required: [runs]
              properties:
                runs: {type: array, items: {type: string}, minItems: 1, maxItems: 1000}
      responses:
        "200":
          description: What the web page draws. Lengths are in points.
          content:
            application/json:
              schema:
                type: object
                required: [title, width, height, font_size, x, y, series, tex]
                properties:
                  title: {type: string}
                  width: {type: number}
                  height: {type: number}
                  font_size: {type: number}
                  x: {description: The axis's title and ticks.}
                  y: {description: The axis's title and ticks.}
                  series: {type: array, description: Each scheme's look and marks.}
                  tex: {type: string, description: The same chart for pgfplots.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    get:
      tags: [player]
      security: []
      operationId: getBriefing
      summary: Give all that a player knows at the start
      responses:
        "200":
          description: The scheme and its version are null for a tape without a scheme.
          content:
            application/json:
              schema:
                type: object
                required: [capacity, variant, scheme, scheme_version, params, seed, mode]
                properties:
                  capacity: {$ref: "#/components/schemas/Quantity"}
                  variant: {$ref: "#/components/schemas/Variant"}
                  fee: {$ref: "#/components/schemas/Quantity", description: With reservation.}
                  scheme: {type: [string, "null"]}
                  scheme_version: {type: [integer, "null"]}
                  params: {$ref: "#/components/schemas/Params"}
                  seed: {$ref: "#/components/schemas/Count"}
                  mode: {enum: [lockstep, stream]}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/next:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: next
      summary: Decide on the item last shown, and see a later one
      description: >-
        Lockstep mode only. Repeating the last step with the same body repeats its answer; any other
        step out of order is 409. Copies that do not fit, or that come before the first item or
        after the end, are 422.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [step]
              properties:
                step: {$ref: "#/components/schemas/Step"}
                remove: {$ref: "#/components/schemas/Removals"}
                pack: {$ref: "#/components/schemas/QuantityInput", default: 0}
                reserve: {$ref: "#/components/schemas/QuantityInput", default: 0}
                pack_reserved: {$ref: "#/components/schemas/Removals"}
                skip:
                  $ref: "#/components/schemas/Count"
                  description: Items to decline unseen.
                max_size:
                  $ref: "#/components/schemas/QuantityInput"
                  description: After those, all larger items are declined unseen.
                gain_above:
                  $ref: "#/components/schemas/QuantityInput"
                  description: So are all that would gain at most this by filling the room left.
                most_passed:
                  $ref: "#/components/schemas/Count"
                  description: After so many items past those skipped, gain_above no longer applies.
      responses:
        "200":
          description: An item, or the end.
          content:
            application/json:
              schema:
                oneOf:
                  - $ref: "#/components/schemas/Item"
                  - {type: object, required: [end], properties: {end: {const: true}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/advice:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: readAdvice
      summary: Read bits of the tape
      description: >-
        Only new bits are counted, so a retry is safe. An offset past the bits read so far is 409.
        Past what was written the tape reads as zeros, up to 1048576 bits in every run.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [offset, count]
              properties:
                offset: {$ref: "#/components/schemas/Count"}
                count: {type: integer, minimum: 1, maximum: 65536}
                at_item:
                  $ref: "#/components/schemas/Count"
                  description: In stream mode, the item last looked at. Lockstep mode ignores it.
      responses:
        "200":
          description: The bits.
          content:
            application/json:
              schema:
                type: object
                required: [bits]
                properties: {bits: {$ref: "#/components/schemas/Bits"}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/finish:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: finish
      summary: Make the last decision, decline the rest, and get the report
      description: It can be repeated with the same body, even after a restart of the oracle.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                step: {$ref: "#/components/schemas/Step", description: Needed in lockstep mode.}
                remove: {$ref: "#/components/schemas/Removals"}
                pack: {$ref: "#/components/schemas/QuantityInput", default: 0}
                reserve: {$ref: "#/components/schemas/QuantityInput", default: 0}
                pack_reserved: {$ref: "#/components/schemas/Removals"}
                reserved: {$ref: "#/components/schemas/Packing", description: "In stream mode, all that was reserved."}
                packing:
                  description: In stream mode, all that was packed as it came, by rising index.
                  type: array
                  items:
                    type: object
                    required: [index, count]
                    properties:
                      index: {type: integer, minimum: 1}
                      count: {$ref: "#/components/schemas/QuantityInput"}
                coin_flips: {$ref: "#/components/schemas/Count", description: For the report.}
                broken_rule:
                  type: string
                  description: >-
                    Why the decoder stopped. Allowed only on a tape that is not the encoder's own;
                    else 422.
      responses:
        "200":
          description: The report.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Run"
                required: [advice, reads, packing]
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/preview:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: preview
      summary: See the knapsack as a decision would leave it
      description: >-
        Lockstep mode only. It decides nothing, and does not count among the round trips. A decision
        that next would refuse is refused alike.
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                remove: {$ref: "#/components/schemas/Removals"}
                pack: {$ref: "#/components/schemas/QuantityInput", default: 0}
                reserve: {$ref: "#/components/schemas/QuantityInput", default: 0}
                pack_reserved: {$ref: "#/components/schemas/Removals"}
      responses:
        "200":
          description: The knapsack.
          content:
            application/json:
              schema:
                type: object
                required: [room, gain, packing, most]
                properties:
                  room: {$ref: "#/components/schemas/Quantity"}
                  gain: {$ref: "#/components/schemas/Gain"}
                  packing: {$ref: "#/components/schemas/Packing"}
                  reserved: {$ref: "#/components/schemas/Packing", description: With reservation; what is not yet packed.}
                  most:
                    $ref: "#/components/schemas/Quantity"
                    description: How many more copies of the item in hand could be packed.
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/decoding:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    get:
      tags: [player]
      security: []
      operationId: getDecoding
      summary: Give what the scheme's decoder makes of the bits read and the items shown
      description: It depends on nothing else, and reads no bit. 409 unless the run is `by_hand`.
      responses:
        "200":
          description: The fields so far.
          content: {application/json: {schema: {$ref: "#/components/schemas/Decoding"}}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/alive:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: keepAlive
      summary: Keep the run open while its decoder computes
      description: It does not count among the round trips.
      responses:
        "204": {description: The run is open.}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/abort:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    post:
      tags: [player]
      security: []
      operationId: abort
      summary: End the run as failed
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                reason: {type: string, description: Its first 1000 bytes are kept.}
                code: {type: string, description: The code of the player's error; see Problem.}
      responses:
        "200":
          description: >-
            The run has failed. It is queued again if its worker has seen nothing of it, and the
            code is lacks-scheme.
          content:
            application/json:
              schema:
                type: object
                required: [state, reason]
                properties: {state: {enum: [failed, queued]}, reason: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /v1/play/{ticket}/items:
    parameters: [{$ref: "#/components/parameters/Ticket"}]
    get:
      tags: [player]
      security: []
      operationId: streamItems
      summary: Stream all items
      description: Stream mode only.
      parameters: [{$ref: "#/components/parameters/After"}]
      responses:
        "200": {$ref: "#/components/responses/Items"}
        default: {$ref: "#/components/responses/Problem"}

  /v1/work/claim:
    post:
      tags: [worker]
      security: [{worker: []}, {}]
      operationId: claim
      summary: Wait for a queued run
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                wait: {type: number, minimum: 0, default: 25, description: Seconds; at most 25 count.}
                schemes:
                  type: object
                  description: >-
                    The version of each scheme that the worker has, by name. It gets only runs of
                    these. Without it, it gets only runs of the unbounded variant on the encoder's own tape.
                  additionalProperties: {type: integer}
                variants:
                  type: array
                  items: {type: string}
                  description: With `schemes`, the variants that it plays. Without it, it gets no run with reservation.
      responses:
        "200":
          description: A ticket, which lapses unless it is used within 5 seconds.
          content:
            application/json:
              schema: {type: object, required: [ticket], properties: {ticket: {type: string}}}
        "204": {description: "No run came. If idle workers hold half of the connections, 503 comes in place of the wait."}
        default: {$ref: "#/components/responses/Problem"}

  /healthz:
    get:
      tags: [public]
      security: []
      operationId: health
      summary: Tell that the oracle is serving
      responses:
        "200":
          description: It is.
          content:
            application/json:
              schema:
                type: object
                required: [status, version]
                properties: {status: {const: ok}, version: {type: string}}
        default: {$ref: "#/components/responses/Problem"}

  /metrics:
    get:
      tags: [operator]
      operationId: metrics
      summary: Give metrics for Prometheus
      responses:
        "200": {description: The text exposition format., content: {text/plain: {}}}
        default: {$ref: "#/components/responses/Problem"}

  /openapi.yaml:
    get:
      tags: [public]
      security: []
      operationId: openapi
      summary: Give this document
      responses:
        "200": {description: This document., content: {application/yaml: {}}}
        default: {$ref: "#/components/responses/Problem"}

  /:
    get:
      tags: [public]
      security: []
      operationId: getPage
      summary: Give the web page
      responses:
        "200": {description: The page., content: {text/html: {}}}
        default: {$ref: "#/components/responses/Problem"}

  /assets/{name}:
    parameters: [{name: name, in: path, required: true, schema: {type: string}}]
    get:
      tags: [public]
      security: []
      operationId: getAsset
      summary: Give a file of the web page
      responses:
        "200":
          description: The file. The names may change with any version.
          content: {text/javascript: {}, text/css: {}, text/html: {}, image/svg+xml: {}}
        default: {$ref: "#/components/responses/Problem"}

components:
  securitySchemes:
    operator: {type: http, scheme: bearer}
    worker: {type: http, scheme: bearer}

  parameters:
    Id: {name: id, in: path, required: true, schema: {type: string}}
    Ticket: {name: ticket, in: path, required: true, schema: {type: string}}
    Offset: {name: offset, in: query, schema: {type: integer, minimum: 0, default: 0}}
    Limit: {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
    Variant: {name: variant, in: query, schema: {$ref: "#/components/schemas/Variant", default: unbounded}}
    After:
      name: after
      in: query
      description: The last index that the caller has, to go on after a broken connection.
      schema: {$ref: "#/components/schemas/Count"}

  responses:
    Items:
      description: One item a line.
      content: {application/jsonl: {schema: {$ref: "#/components/schemas/Item"}}}
    Instance:
      description: The instance.
      content: {application/json: {schema: {$ref: "#/components/schemas/Instance"}}}
    Solution:
      description: The solution.
      content: {application/json: {schema: {$ref: "#/components/schemas/Solution"}}}
    Problem:
      description: A refusal, or a fault.
      content:
        application/problem+json:
          schema:
            type: object
            required: [type, title, status, code, detail]
            properties:
              type: {type: string}
              title: {type: string}
              status: {type: integer}
              code:
                description: The kind of error, for programs. Go by the status for an unknown code.
                type: string
                enum:
                  - bad-input # 400: a malformed request or instance
                  - lacks-scheme # 400: no such scheme, or another version of it
                  - unauthorized # 401: the token is missing or wrong
                  - forbidden # 403: not for this caller
                  - not-found # 404
                  - wrong-method # 405
                  - conflict # 409: out of order, already over, or in use
                  - gone # 410: the run was abandoned, or its instance deleted
                  - too-large # 413: past a limit on size
                  - illegal # 422: the move or the scheme breaks a rule
                  - crash # 422: a plug-in died, or raised an exception
                  - hang # 422: a plug-in ran out of time
                  - too-many # 429: too many runs
                  - failed # 500: a fault in the oracle
                  - unavailable # 503: busy or stopping
                  - no-space # 507: the disk is full
              detail: {type: string, description: "The cause, in one line for a person."}

  schemas:
    Quantity:
      description: An exact number in lowest terms.
      type: string
      pattern: "^[0-9]+(/[0-9]+)?$"
    Gain:
      description: The same, but fees may make it negative.
      type: string
      pattern: "^-?[0-9]+(/[0-9]+)?$"
    QuantityInput:
      description: An integer, or a string with an integer, decimal, scientific number or fraction.
      type: [string, integer]
    Count: {type: integer, minimum: 0}
    Step: {type: integer, minimum: 1, description: Counts the calls of next and finish.}
    Bits: {type: string, pattern: "^[01]*$"}
    NextOffset: {type: [integer, "null"], description: Null on the last page.}
    State: {enum: [queued, open, finished, failed, abandoned]}
    Variant: {enum: [unbounded, 0-1, unbounded-removal, 0-1-removal, unbounded-reservation, 0-1-reservation]}
    Params: {type: object, additionalProperties: {$ref: "#/components/schemas/Quantity"}}

    Item:
      type: object
      required: [index, size, value]
      properties:
        index: {type: integer, minimum: 1}
        size: {$ref: "#/components/schemas/Quantity"}
        value: {$ref: "#/components/schemas/Quantity"}

    Packing:
      type: array
      items:
        type: object
        required: [index, count]
        properties:
          index: {type: integer, minimum: 1}
          count: {$ref: "#/components/schemas/Quantity"}

    Removals:
      description: Copies of earlier items, in order. They are removed before `pack`, or packed from the reserve after it.
      type: array
      items:
        type: object
        required: [index, count]
        properties:
          at_item:
            type: integer
            minimum: 1
            description: The item last shown, or after the end the last item. In reports, and needed in stream mode.
          index: {type: integer, minimum: 1}
          count: {$ref: "#/components/schemas/QuantityInput"}

    Instance:
      type: object
      required: [id, name, items, capacity, simple, oversized, created]
      properties:
        id: {type: string, description: A hash of the content as parsed.}
        name: {type: [string, "null"]}
        items: {$ref: "#/components/schemas/Count"}
        capacity: {$ref: "#/components/schemas/Quantity"}
        simple: {type: boolean, description: All packable items have one density.}
        oversized: {$ref: "#/components/schemas/Count", description: Items above the capacity.}
        created: {type: string, format: date-time}
        format: &format {type: string, description: "Only in an upload's answer: how it was read."}
        notes: &notes
          description: "Only in an upload's answer: what was passed over or assumed."
          type: array
          items: {type: string}
        instances_in_file: &held {type: integer, minimum: 1, description: Only in an upload's answer.}

    Upload:
      required: [format, notes, instances_in_file]
      oneOf:
        - $ref: "#/components/schemas/Instance"
        - description: For pick=all, in the file's order.
          type: object
          required: [instances]
          properties:
            instances: {type: array, items: {$ref: "#/components/schemas/Instance"}}
            format: *format
            notes: *notes
            instances_in_file: *held

    Solution:
      type: object
      required: [items, capacity, optimum, optimal, upper_bound, stopped_by, packing, solve_seconds]
      properties:
        items: {$ref: "#/components/schemas/Count"}
        capacity: {$ref: "#/components/schemas/Quantity"}
        optimum: {$ref: "#/components/schemas/Quantity", description: "The best found, if not optimal."}
        optimal: {type: boolean}
        upper_bound: {$ref: "#/components/schemas/Quantity"}
        variant: {$ref: "#/components/schemas/Variant"}
        stopped_by: {type: string, description: "proof, or the limit that ended the search."}
        packing: {$ref: "#/components/schemas/Packing"}
        solve_seconds: {type: number}
        time_limit: {type: number}
        gap: {type: number}
        memory_budget: {$ref: "#/components/schemas/Count", description: "In bytes, if stopped_by is memory."}

    Scheme:
      type: object
      required: [name, version, source, summary, advice, parameters, guarantee]
      properties:
        name: {type: string}
        version: {type: integer}
        build: {type: string, description: "Of a plug-in: a hash of its content."}
        decoder: {type: string, description: "Of an encoder alone: the scheme that it advises."}
        variant: {$ref: "#/components/schemas/Variant", description: Its own.}
        variants: {type: array, items: {$ref: "#/components/schemas/Variant"}, description: All that it plays.}
        source: {type: [string, "null"]}
        summary: {type: [string, "null"]}
        advice: {type: boolean, description: Its encoder writes a tape.}
        claims_only: {type: boolean, description: Its encoder only makes claims.}
        assumes:
          type: [object, "null"]
          description: "At its defaults: [low, high] for size, value or density. Null is an open end."
        guide: {type: string, description: "How to follow the advice by hand, one point to a line."}
        parameters:
          type: array
          items:
            type: object
            required: [name, help, default, range, integer]
            properties:
              name: {type: string}
              help: {type: [string, "null"]}
              default: {type: string}
              range: {type: [string, "null"], description: An interval.}
              integer: {type: boolean}
        guarantee: {type: [string, "null"], description: A formula.}
        simple_only: {type: boolean}
        in_expectation: {type: boolean}

    Run:
      type: object
      required: [id, state, instance, scheme, params, seed, mode, player, attempts]
      if: {properties: {state: {const: finished}}}
      then:
        required: [items, gain, optimum, optimal, upper_bound, ratio, ratio_decimal, guarantee,
                   within_guarantee, advice_bits, coin_flips, round_trips]
      properties:
        id: {type: string}
        ticket: {type: [string, "null"], description: Only in the answer that creates the run.}
        state: {$ref: "#/components/schemas/State"}
        reason: {type: string, description: Why it failed or was abandoned.}
        created: {type: string, format: date-time}
        instance: {type: string}
        instance_name: {type: [string, "null"]}
        scheme: {type: [string, "null"]}
        scheme_version: {type: [integer, "null"]}
        params: {$ref: "#/components/schemas/Params"}
        variant: {$ref: "#/components/schemas/Variant"}
        seed: {$ref: "#/components/schemas/Count"}
        mode: {enum: [lockstep, stream, local]}
        player: {enum: [caller, worker, oracle]}
        scheme_build: {type: string, description: "Of a plug-in: a hash of its content."}
        by_hand: {const: true, description: Only if the request said so.}
        given_tape: {const: true, description: Only if the request gave the tape.}
        flip: {type: array, items: {$ref: "#/components/schemas/Count"}, description: If requested.}
        noise: {$ref: "#/components/schemas/Quantity", description: "If requested, and above 0."}
        broken_rule: {type: string, description: Only where the decoder stopped at one.}
        attempts:
          $ref: "#/components/schemas/Count"
          description: Above 1, a player may have seen items before.
        items: {$ref: "#/components/schemas/Count"}
        capacity: {$ref: "#/components/schemas/Quantity"}
        gain: {$ref: "#/components/schemas/Gain"}
        optimum: {$ref: "#/components/schemas/Quantity"}
        optimal: {type: boolean}
        upper_bound: {$ref: "#/components/schemas/Quantity"}
        ratio: {oneOf: [{$ref: "#/components/schemas/Quantity"}, {const: inf}]}
        ratio_decimal: {type: [number, "null"], description: Null where no double holds it.}
        guarantee: {oneOf: [{$ref: "#/components/schemas/Quantity"}, {type: "null"}]}
        guarantee_in_expectation: {type: boolean}
        within_guarantee:
          type: [boolean, "null"]
          description: Null without a guarantee, for one in expectation, or if the bounds cannot tell.
        outside_assumptions: {type: string, description: "Only if an item lies outside them, so that nothing is claimed."}
        advice_bits: {$ref: "#/components/schemas/Count"}
        bits_claimed: {oneOf: [{$ref: "#/components/schemas/Count"}, {type: "null"}]}
        within_bits: {type: [boolean, "null"]}
        advice: {$ref: "#/components/schemas/Bits"}
        reads:
          type: array
          items:
            type: object
            required: [at_item, offset, count]
            properties:
              at_item: {$ref: "#/components/schemas/Count", description: 0 before the first item.}
              offset: {$ref: "#/components/schemas/Count"}
              count: {$ref: "#/components/schemas/Count"}
        packing: {$ref: "#/components/schemas/Packing", description: What it holds at the end.}
        removed: {$ref: "#/components/schemas/Removals"}
        fee: {$ref: "#/components/schemas/Quantity", description: "Like the next three, only with reservation."}
        reserved: {$ref: "#/components/schemas/Packing", description: All that was reserved.}
        packed_reserved: {$ref: "#/components/schemas/Removals"}
        fees_paid: {$ref: "#/components/schemas/Quantity"}
        coin_flips: {$ref: "#/components/schemas/Count"}
        round_trips: {$ref: "#/components/schemas/Count", description: Requests with the ticket.}

    Decoding:
      type: object
      required: [constants, fields, next]
      properties:
        constants: {type: string, description: "What follows from the parameters. In a decoder's texts, numbers may stand between braces."}
        fields:
          type: array
          items:
            type: object
            required: [name, value, offset, bits]
            properties:
              name: {type: string}
              value: {oneOf: [{$ref: "#/components/schemas/Quantity"}, {type: "null"}], description: Null for a code word.}
              offset: {$ref: "#/components/schemas/Count"}
              bits: {$ref: "#/components/schemas/Count"}
              meaning: &meaning {type: string}
              consequence: &consequence {type: string, description: What follows from it and the fields before.}
              opens: &opens {const: true, description: It starts the advice for later items.}
              named: &named {type: integer, description: The item that it names.}
              max_size: &max_size {$ref: "#/components/schemas/Quantity", description: It decides on all items up to this size.}
        next:
          description: >-
            The field whose bits, or the item that, the decoder needs next. Empty if no field
            follows, and null if the decoder gives no labels.
          type: [object, "null"]
          properties:
            field: {type: string}
            item: {type: integer}

    Replay:
      type: object
      required: [run, arrivals, removals, fields, complete]
      properties:
        run: {$ref: "#/components/schemas/Run", description: "Without advice, reads, packing and the lists of actions."}
        arrivals:
          description: >-
            The items from 1 on, in stretches. An item stands alone if it was packed, is in the optimal
            packing or was the current item at a read or a removal, as do all items of an instance of at most 40,
            and a sample of those looked at. The list ends with the 500th such item.
          type: array
          maxItems: 1001
          items:
            type: object
            required: [first, last, seen, item]
            properties:
              first: {type: integer, minimum: 1}
              last: {type: integer, minimum: 1}
              seen:
                type: [integer, "null"]
                description: >-
                  How many of them the player was shown. Null where the oracle cannot tell: in stream
                  mode, and after the first 4096 unbroken spans of items shown.
              item:
                description: Null for a stretch of more than one.
                type: [object, "null"]
                required: [size, value, packed, optimal]
                additionalProperties: false
                properties:
                  size: {$ref: "#/components/schemas/Quantity"}
                  value: {$ref: "#/components/schemas/Quantity"}
                  packed: {$ref: "#/components/schemas/Quantity", description: "The copies packed as it came, with those removed later."}
                  optimal: {$ref: "#/components/schemas/Quantity", description: The solver's copies.}
              gain: {$ref: "#/components/schemas/Gain", description: The player's after these items.}
        reserved: {$ref: "#/components/schemas/Packing", description: "The run's, as far as `arrivals` goes."}
        packed_reserved: {$ref: "#/components/schemas/Removals", description: Likewise.}
        removals:
          description: >-
            The run's `removed`, as far as `arrivals` goes. Both end before the item at which the
            2001st removal was made.
          type: array
          maxItems: 2000
          items:
            type: object
            required: [at_item, index, count]
            properties:
              at_item: {type: integer, minimum: 1}
              index: {type: integer, minimum: 1}
              count: {$ref: "#/components/schemas/Quantity"}
        fields:
          description: The tape from its start, as far as it was written or read.
          type: array
          maxItems: 2000
          items:
            type: object
            required: [name, value, offset, bits, code, written, bits_read, at_item]
            properties:
              name:
                type: [string, "null"]
                description: >-
                  Null for bits without a label. An encoder's labels end before the field of the
                  first inverted bit.
              value: {oneOf: [{$ref: "#/components/schemas/Quantity"}, {type: "null"}]}
              offset: {$ref: "#/components/schemas/Count"}
              bits: {$ref: "#/components/schemas/Count"}
              code: {$ref: "#/components/schemas/Bits", description: "Its first 64 bits, as played."}
              written: {$ref: "#/components/schemas/Bits", description: The same before flip and noise.}
              bits_read: {$ref: "#/components/schemas/Count"}
              at_item:
                type: [integer, "null"]
                description: The current item at its last read; 0 before the first, null if never read.
              meaning: *meaning
              consequence: *consequence
              opens: *opens
              named: *named
              max_size: *max_size
        constants: {type: string, description: "With labels=decoder, as in a Decoding."}
        complete: {type: boolean, description: False if a limit cut a list short.}

openapi: 3.1.0
info:
  title: ucc1909
  version: "1"
  description: |
    Every route that a program calls. Pages for people, under /portal and /console, are left out.
    Any route answers 413 to a body over 64 KiB, or over 5 MiB for a screenshot. A part that is switched off, or a
    malformed path, answers 404 in plain text.

paths:
  /healthz:
    get:
      summary: Whether the process runs
      responses:
        "200": {$ref: "#/components/responses/Health"}
  /readyz:
    get:
      summary: Whether the database can be written
      responses:
        "200": {$ref: "#/components/responses/Health"}
        "503": {$ref: "#/components/responses/Health"}
  /metrics:
    get:
      summary: Metrics for Prometheus. Keep it private
      responses:
        "200": {description: Prometheus's text format, content: {text/plain: {}}}

  /api/v1/complaints:
    get:
      summary: Complaints in the order filed
      security: &bearer [{bearer: []}]
      parameters:
        - {name: complainant, in: query, schema: {type: string}}
        - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 100}}
        - {name: cursor, in: query, description: As given in `next`, schema: {type: integer, minimum: 0}}
      responses:
        "200":
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [complaints, next]
                additionalProperties: false
                properties:
                  complaints:
                    type: array
                    items: {$ref: "#/components/schemas/Complaint", unevaluatedProperties: false}
                  next: {type: [string, "null"], description: The path and query of the next page}
        "401": &refused {$ref: "#/components/responses/Refused"}
        "403": *refused
        "422": *refused
        "503": &unavailable {$ref: "#/components/responses/Unavailable"}
    post:
      summary: An app files a complaint for a subscriber whose number it has proved
      security: *bearer
      parameters:
        - &idempotency-key
          name: Idempotency-Key
          in: header
          description: The same on every retry, which then gets the same answer. With another request it gets 422.
          schema: {type: string, minLength: 1, maxLength: 255}
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewComplaint"}}}
      responses:
        "201": {$ref: "#/components/responses/ComplaintWithHistory"}
        "200":
          description: A duplicate. A token that is limited to filing is not shown the earlier complaint
          content:
            application/json:
              schema:
                oneOf:
                  - {$ref: "#/components/schemas/Complaint"}
                  - {required: [urn, duplicate], properties: {urn: {type: "null"}, duplicate: {const: true}}}
        "400": *refused
        "401": *refused
        "422": *refused
        "503": *unavailable
  /api/v1/complaints/{urn}:
    parameters: [&urn {name: urn, in: path, required: true, schema: {$ref: "#/components/schemas/Urn"}}]
    get:
      summary: One complaint with its history
      security: *bearer
      responses:
        "200": &complaint {$ref: "#/components/responses/ComplaintWithHistory"}
        "401": *refused
        "403": *refused
        "404": *refused
        "503": *unavailable
  /api/v1/complaints/{urn}/updates:
    parameters: [*urn]
    post:
      summary: The ledger's side reports progress or a result
      description: A repeat changes nothing. One that comes too late is only noted in the history, as `ignored`.
      security: *bearer
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Update"}}}
      responses:
        "200": *complaint
        "400": *refused
        "401": *refused
        "403": *refused
        "404": *refused
        "422": *refused
        "503": *unavailable
  /api/v1/complaints/{urn}/withdraw:
    parameters: [*urn, *idempotency-key]
    post:
      summary: The subscriber withdraws a complaint
      security: *bearer
      responses: &changed
        {"200": *complaint, "401": *refused, "403": *refused, "404": *refused, "409": *refused, "422": *refused, "503": *unavailable}
  /api/v1/complaints/{urn}/reopen:
    parameters: [*urn, *idempotency-key]
    post:
      summary: The subscriber objects to a result
      security: *bearer
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {reason: {type: [string, "null"], maxLength: 2000}}}
      responses: {<<: *changed, "400": *refused}
  /api/v1/screenshots:
    post:
      summary: What a screenshot shows, for the subscriber to confirm. Nothing is filed or kept
      security: *bearer
      requestBody: {required: true, content: {image/png: {}, image/jpeg: {}, image/webp: {}}}
      responses:
        "200":
          description: Fields of a new complaint. Whatever is in doubt is null
          content:
            application/json:
              schema:
                type: object
                required: [sender, ucc_date, ucc_time, ucc_type, description]
                additionalProperties: {type: [string, "null"]}
        "401": *refused
        "413": {description: Too many bytes or pixels, content: {text/plain: {}, application/json: {}}}
        "422": *refused
        "501": *refused
        "503": {description: "Too many images at once, or the database failed", content: {text/plain: {}, application/json: {}}}
  /api/v1/preferences/{number}:
    parameters: [{name: number, in: path, required: true, schema: {type: string}}]
    get:
      summary: What a subscriber has blocked
      security: *bearer
      responses:
        "200":
          description: The preferences
          content: {application/json: {schema: {$ref: "#/components/schemas/Preferences"}}}
        "401": *refused
        "403": *refused
        "422": *refused
        "503": *unavailable

  # These are served only with UCC1909_DESK.
  /api/v1/feedback:
    post:
      summary: Ask a sample of a suspect sender's recipients whether it was spam
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Suspect"}}}}
      responses:
        <<: &refusals {"400": *refused, "401": *refused, "403": *refused, "404": *refused, "409": *refused, "422": *refused, "503": *unavailable}
        "200":
          description: How many were asked
          content:
            application/json:
              schema: {type: object, required: [recipients, asked, asked_before], additionalProperties: {type: integer}}
  /api/v1/desk/handovers:
    post:
      summary: Another operator hands over a complaint. A repeat gets 200
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/HandOver"}}}}
      responses:
        <<: *refusals
        "200": &case
          description: The case with its history
          content:
            application/json:
              schema: {type: object, required: [id, urn, tap, kind, complainant, sender, stage, due_at, history]}
        "201": *case
  /api/v1/desk/handovers/updates:
    post:
      summary: A complaint that was handed over is withdrawn or reopened
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/HandOverUpdate"}}}}
      responses: &case-or-refusal {<<: *refusals, "200": *case}
  /api/v1/desk/due:
    get:
      summary: The desk's deadlines
      security: *bearer
      parameters:
        - {name: overdue, in: query, schema: {type: boolean, default: false}}
        - &most {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 200}}
      responses:
        <<: *refusals
        "200":
          description: What is due, and whether there is more
          content: {application/json: {schema: {type: object, required: [due, more]}}}
  /api/v1/desk/cases:
    get:
      summary: The cases with a URN, which is unique only within one operator
      security: *bearer
      parameters: [{name: urn, in: query, required: true, schema: {type: string}}]
      responses:
        <<: *refusals
        "200": {description: The cases, content: {application/json: {schema: {type: object, required: [cases]}}}}
  /api/v1/desk/cases/{id}:
    parameters: [&id {name: id, in: path, required: true, schema: {type: integer}}]
    get: {summary: One case, security: *bearer, responses: *case-or-refusal}
  /api/v1/desk/cases/{id}/finding:
    parameters: [*id]
    post:
      summary: Record whether the call records match
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Finding"}}}}
      responses: *case-or-refusal
  /api/v1/desk/cases/{id}/prechecks:
    parameters: [*id]
    post:
      summary: Record the checks on a registered telemarketer
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Prechecks"}}}}
      responses: *case-or-refusal
  /api/v1/desk/cases/{id}/close:
    parameters: [*id]
    post:
      summary: Close a case with a remark
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Closing"}}}}
      responses: *case-or-refusal
  /api/v1/desk/senders/{sender}:
    parameters: [&sender {name: sender, in: path, required: true, schema: {type: string}}, *most]
    get:
      summary: A sender's record
      security: *bearer
      responses: &sender-or-refusal
        <<: *refusals
        "200":
          description: The sender's profile, the orders in force, and its past
          content:
            application/json:
              schema: {type: object, required: [sender, in_force, investigations, cases, history]}
  /api/v1/desk/senders/{sender}/signal:
    parameters: [*sender]
    post:
      summary: Mark a sender as flagged by detection, or as an enterprise
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Signal"}}}}
      responses: *sender-or-refusal
  /api/v1/desk/senders/{sender}/reply:
    parameters: [*sender]
    post:
      summary: Record the sender's reply
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Reply"}}}}
      responses: *sender-or-refusal
  /api/v1/desk/senders/{sender}/conclude:
    parameters: [*sender]
    post:
      summary: Conclude the investigation
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Conclusion"}}}}
      responses: *sender-or-refusal
  /api/v1/desk/senders/{sender}/restore:
    parameters: [*sender]
    post:
      summary: Restore the sender's service
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Restoration"}}}}
      responses: *sender-or-refusal
  /api/v1/desk/senders/{sender}/direct:
    parameters: [*sender]
    post:
      summary: Order a measure
      security: *bearer
      requestBody: {content: {application/json: {schema: {$ref: "#/components/schemas/Direction"}}}}
      responses: *sender-or-refusal

  /twilio/sms:
    post: &twilio-sms
      summary: An SMS or a WhatsApp message
      security: &signed [{twilio: []}]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [MessageSid]
              properties: {MessageSid: &text {type: string}, From: *text, Body: *text}
      responses:
        "200": &twiml {$ref: "#/components/responses/Twiml"}
        "400": &malformed {description: A field is missing or malformed, content: {text/plain: {}}}
        "403": &forbidden {description: The signature or secret is wrong, content: {text/plain: {}}}
        "503": *unavailable
  /twilio/voice:
    post: &twilio-voice
      summary: A call, or its next input
      description: If the database fails, the answer is still 200, with an apology.
      security: *signed
      parameters: [{name: turn, in: query, description: As given in the last answer, schema: {type: integer}}]
      requestBody: &call
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [CallSid]
              properties:
                {CallSid: *text, From: *text, CallStatus: *text, Digits: *text, SpeechResult: *text, DialCallStatus: *text}
      responses: {"200": *twiml, "400": *malformed, "403": *forbidden}
  /twilio/voice/status:
    post: &twilio-call-status
      summary: A call has ended
      security: *signed
      requestBody: *call
      responses: &noted {"204": {description: Noted}, "400": *malformed, "403": *forbidden, "503": *unavailable}
  /twilio/texts/{id}/{resends}:
    parameters:
      - *id
      - &resends {name: resends, in: path, required: true, schema: {type: integer}}
    post: &twilio-delivery
      summary: A report of delivery, at the address that went with the text
      security: *signed
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, required: [MessageStatus], properties: {MessageStatus: *text, ErrorCode: *text}}
      responses: *noted

  /twilio/trial/{secret}/sms:
    parameters:
      - &secret
        name: secret
        in: path
        required: true
        description: UCC1909_TWILIO_TRIAL_SECRET. With it, a signature is checked only if there is one.
        schema: *text
    post: {<<: *twilio-sms, security: &maybe-signed [{}, {twilio: []}]}
  /twilio/trial/{secret}/voice:
    parameters: [*secret]
    post: {<<: *twilio-voice, security: *maybe-signed}
  /twilio/trial/{secret}/voice/status:
    parameters: [*secret]
    post: {<<: *twilio-call-status, security: *maybe-signed}
  /twilio/trial/{secret}/texts/{id}/{resends}:
    parameters: [*secret, *id, *resends]
    post: {<<: *twilio-delivery, security: *maybe-signed}

  /kannel/sms:
    post:
      summary: An SMS that came by SMPP. The reply goes through the outbox
      security: &kannel [{kannel: []}]
      parameters:
        - {name: id, in: query, required: true, description: The same on every retry, schema: *text}
        - {name: from, in: query, required: true, schema: *text}
        - {name: charset, in: query, description: The body's. UTF-8 by default, schema: *text}
        - {name: udh, in: query, description: The user data header, schema: *text}
      requestBody: {content: {text/plain: {}, application/octet-stream: {}}}
      responses:
        "200": &taken {description: "Taken, with an empty body", content: {text/plain: {}}}
        "400": *malformed
        "403": *forbidden
        "503": *unavailable
  /kannel/texts/{id}/{resends}:
    parameters: [*id, *resends]
    get:
      summary: A report of delivery, at the address that went with the text
      security: *kannel
      parameters:
        - {name: status, in: query, description: "1 delivered, 2 undelivered, 16 failed", schema: {type: integer}}
        - {name: answer, in: query, description: The SMSC's receipt, schema: *text}
      responses: {"200": *taken, "403": *forbidden, "503": *unavailable}

components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: "UCC1909_API_TOKEN, or one of UCC1909_FILING_TOKENS, which get 403 except on filing and screenshots"}
    twilio: {type: apiKey, in: header, name: X-Twilio-Signature}
    kannel: {type: apiKey, in: query, name: secret, description: UCC1909_KANNEL_SECRET}

  responses:
    Health:
      description: "`ok`, or what is wrong"
      content:
        application/json:
          schema: {type: object, required: [status], additionalProperties: false, properties: {status: *text}}
    Refused:
      description: Why the request was refused. A 422 names the field
      content:
        application/json:
          schema:
            type: object
            required: [error]
            additionalProperties: false
            properties: {error: *text, field: *text, code: *text}
    Unavailable:
      description: The database failed. Send the request again
      headers: {Retry-After: {schema: {type: integer}}}
      content: {text/plain: {}}
    Twiml:
      description: TwiML. A repeated webhook gets the same answer
      headers:
        X-UCC1909-Prompt: {description: "The reply's prompt ids, comma-separated, the question last", schema: *text}
      content: {text/xml: {}}
    ComplaintWithHistory:
      description: The complaint as it now stands
      content:
        application/json:
          schema:
            $ref: "#/components/schemas/Complaint"
            required: [history]
            unevaluatedProperties: false
            properties:
              history: {type: array, items: {$ref: "#/components/schemas/Event"}}

  schemas:
    Urn: {type: string, pattern: "^[1-9][0-9]{11}$", description: The last digit is a Damm check digit}
    Status: {enum: [open, resolved, reopened, withdrawn, closed]}
    Complaint:
      type: object
      description: Every field is always there. An unknown value is null.
      required: [urn, kind, status, complainant, sender, ucc_date, channel, received_at]
      properties:
        urn: {$ref: "#/components/schemas/Urn"}
        kind: {enum: [complaint, report]}
        status: {$ref: "#/components/schemas/Status"}
        report_reason: {enum: [late, no_preference, null], description: Why it is only a report}
        complainant: {type: string, description: E.164}
        sender: {type: string, description: "An E.164 number, a local number as written, or a bare upper-case header"}
        sender_prefix: &optional {type: [string, "null"]}
        sender_suffix: *optional
        sender_type: {enum: [RTM, UTM], description: A registered or an unregistered telemarketer}
        sender_owner: {<<: *optional, description: The header's registered owner}
        ucc_date: {type: string, format: date}
        ucc_time: {<<: *optional, pattern: "^[0-2][0-9]:[0-5][0-9]$"}
        ucc_type: {enum: [sms, call, null]}
        description: *optional
        rtns: {type: array, items: *text, description: The numbers that the spam refers to}
        brand: {<<: *optional, description: The business that the text names}
        category: {type: [integer, "null"], minimum: 1, maximum: 8}
        channel: {enum: [sms, voice, whatsapp, web, email, app]}
        rule_book: *text
        tap: {<<: *optional, description: The complainant's operator}
        tap_service_area: *optional
        oap: {<<: *optional, description: The sender's operator}
        oap_service_area: *optional
        received_at: &moment {type: string, format: date-time}
        acknowledged_at: &optional-moment {type: [string, "null"], format: date-time}
        resolved_at: *optional-moment
        closes_at: *optional-moment
        action_taken: *optional
        cdr_matched: {type: [boolean, "null"]}
        remarks: *optional
        ledger_ref: *optional
        revision: {type: integer, description: The number of events in its history}
    Event:
      type: object
      required: [id, type, at, actor, status, detail, ledger_ref]
      additionalProperties: false
      properties:
        id: *text
        type: {type: string, examples: [registered, amended, updated, resolved, reopened, withdrawn, closed, ignored]}
        at: *moment
        actor: *text
        status: {$ref: "#/components/schemas/Status"}
        detail: {type: object}
        ledger_ref: *optional
    NewComplaint:
      type: object
      required: [complainant, sender, ucc_date]
      properties:
        complainant: {type: string, description: A telephone number}
        sender: {type: string, description: "A number, or a header with any prefix and suffix"}
        ucc_date: {type: string, description: "ISO, or as people type it, day first"}
        ucc_time: *optional
        ucc_type: {enum: [sms, call, null]}
        description: {<<: *optional, maxLength: 4000, description: Required unless the rule book excuses a call}
        rtns: {type: [array, "null"], items: *text, description: Beside those found in the description}
        category: {type: [integer, "null"], minimum: 1, maximum: 8}
    Update:
      type: object
      required: [id, status]
      properties:
        id: {type: string, minLength: 1, maxLength: 200, description: The same on every retry}
        status: {enum: [open, resolved, closed]}
        action_taken: &words {<<: *optional, maxLength: 2000}
        cdr_matched: {type: [boolean, "null"]}
        remarks: *words
        at: {<<: *optional-moment, description: "When it was decided, so that it cannot undo a later reopening"}
    Preferences:
      type: object
      required: [number, known, blocked_categories]
      additionalProperties: false
      properties:
        number: *text
        known: {type: boolean, description: False when no register knows the number}
        blocked_categories: {type: array, items: {type: integer, minimum: 1, maximum: 8}}
        service_blocked: {type: boolean}
        blocked_modes: &list {type: array, items: *text}
        blocked_time_bands: *list
        blocked_days: *list
        revoked_headers: *list
    Suspect:
      type: object
      required: [sender, recipients]
      additionalProperties: false
      properties:
        sender: {type: string}
        recipients: {items: {type: string}, minItems: 1, type: array}
        ucc_type: {enum: [sms, call], type: string, default: call}
        ucc_date: {format: date, type: [string, "null"]}
    HandOver:
      type: object
      required: [tap, urn, complainant, sender, ucc_date]
      properties:
        tap: {maxLength: 100, type: string}
        urn: {maxLength: 100, type: string}
        complainant: {type: string}
        sender: {maxLength: 100, type: string}
        ucc_date: {format: date, type: string}
        received_at: {format: date-time, type: [string, "null"]}
        kind: {enum: [complaint, report], type: string, default: complaint}
        ucc_time: {format: time, type: [string, "null"]}
        ucc_type: {enum: [sms, call, null], type: [string, "null"]}
        description: {type: [string, "null"]}
        rtns: {items: {maxLength: 100, type: string}, maxItems: 100, type: [array, "null"]}
        brand: {type: [string, "null"]}
        tap_service_area: {maxLength: 100, type: [string, "null"]}
        oap_service_area: {maxLength: 100, type: [string, "null"]}
    HandOverUpdate:
      type: object
      required: [tap, urn, id, status]
      properties:
        tap: {maxLength: 100, type: string}
        urn: {maxLength: 100, type: string}
        id: {maxLength: 100, type: string}
        status: {enum: [withdrawn, reopened], type: string}
        reason: {type: [string, "null"]}
    Finding:
      type: object
      required: [actor, matched]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        matched: {type: boolean}
        note: {maxLength: 2000, type: [string, "null"]}
    Prechecks:
      type: object
      required: [actor]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        passed: {additionalProperties: {type: boolean}, default: {}, propertyNames: {enum: [registration, preference, consent, scrubbing, template], type: string}, type: object}
        wrong_template: {maxLength: 100, type: [string, "null"]}
        undeclared_auto_dialler: {default: false, type: boolean}
        note: {maxLength: 2000, type: [string, "null"]}
    Closing:
      type: object
      required: [actor, remark]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        remark: {enum: [no_record, compliant, service, duplicate, not_dnd, insufficient_details, insufficient_context, no_date, not_promotional, not_telemarketer, late, international, report, counted, warned, under_investigation, cleared, penalty, restricted, disconnected, blacklisted], type: string}
        note: {maxLength: 2000, type: [string, "null"]}
    Signal:
      type: object
      required: [actor]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        flagged: {type: [boolean, "null"]}
        enterprise: {type: [boolean, "null"]}
    Reply:
      type: object
      required: [actor, reply]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        reply: {maxLength: 2000, type: string}
    Conclusion:
      type: object
      required: [actor, violation, reasons]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        violation: {type: boolean}
        reasons: {maxLength: 2000, type: string}
    Restoration:
      type: object
      required: [actor, reasons]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        reasons: {maxLength: 2000, type: string}
        set_aside: {default: false, type: boolean}
    Direction:
      type: object
      required: [actor, measure, reasons]
      additionalProperties: false
      properties:
        actor: {maxLength: 100, type: string}
        measure: {enum: [advice, warning, notice, auto_dialler_notice, template_blacklisting, penalty, usage_cap, suspension, bar, disconnection, blacklisting], type: string}
        lasts: {type: [string, "null"], examples: [15 days, 1 year]}
        reasons: {maxLength: 2000, type: string}

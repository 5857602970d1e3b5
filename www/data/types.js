// What the view keeps, and what it and its worker say to each other.

/**
 * @typedef {object} StoredFile
 * @property {string} id Unique to this content.
 * @property {string} name
 * @property {Blob} blob
 */

/**
 * One of the user's tables. `kind` is empty until the user says, and so is each column's role.
 * @typedef {StoredFile & { kind: string, roles: string[] }} Source
 */

/**
 * @typedef {object} Project Everything that the user has given. It survives a reload.
 * @property {2} version
 * @property {Source[]} sources
 * @property {boolean} isSample
 * @property {string} task "fixes", "tracks" or "walk". Empty until the user says.
 * @property {ReadChoices} reading
 * @property {ModelChoices} model
 * @property {LocateChoices} locating
 * @property {StoredFile & { placement: number[] }} [picture]
 */

/**
 * @typedef {object} ReadChoices
 * @property {string} notHeard
 * @property {number} [window] In seconds. With 0 a log is not grouped, and with none the window is picked.
 * @property {string} units
 * @property {boolean} keepPositive
 * @property {string} [zone]
 * @property {string} [dates]
 * @property {string} [where] Conditions such as "Type=WIFI", separated by semicolons.
 */

/**
 * @typedef {object} ModelChoices
 * @property {string} mode "calibrate", "typed" or "file".
 * @property {StoredFile} [file]
 * @property {number} [p0]
 * @property {number} [eta]
 * @property {number} [sigmaP]
 * @property {number} [sigmaA]
 * @property {number} [nodeZ]
 * @property {number} [padding]
 */

/**
 * @typedef {object} LocateChoices Those that need no new model.
 * @property {string} [estimator]
 * @property {number} [powerShiftDb] Of every tag. With none it is estimated.
 * @property {{ tag: string, shiftDb: number }[]} tagPowers
 * @property {boolean} ignoreDrift
 * @property {number} [speed]
 * @property {boolean} isCausal
 */

/**
 * @typedef {object} Note A warning or a refusal.
 * @property {string} text
 * @property {string} kind
 * @property {string | null} control The name of the control that answers it.
 * @property {number | null} value For that control.
 */

/**
 * @typedef {object} Preview
 * @property {string} kind
 * @property {string | null} format The device's format, if one was recognised.
 * @property {string | null} anchor The anchor that the name of the file or its folder gives.
 * @property {string[]} roles
 * @property {number} width
 * @property {{ name: string, role: string, cells: string[] }[]} columns
 */

/**
 * @typedef {object} SurveyView
 * @property {Note[]} notes
 * @property {string} summary
 * @property {number} known The number of fixes with truth.
 * @property {boolean} isWalk
 * @property {boolean} isLog
 * @property {number | null} window
 * @property {number} ranged The number of readings at measured distances. Such a table only calibrates.
 * @property {string} likelyTask
 */

/**
 * @typedef {object} Reading The outcome of reading the tables.
 * @property {(Preview | { refusal: Note })[]} previews
 * @property {Note} [refusal]
 * @property {SurveyView} [survey]
 */

/** @typedef {{ fixes: number, medianM: number, rmseM: number, coverage: number }} Score */

/**
 * @typedef {object} ModelView
 * @property {"calibrated" | "given" | "rough"} source
 * @property {Note[]} notes
 * @property {number} p0
 * @property {number} eta
 * @property {number} sigmaP
 * @property {number} sigmaA
 * @property {string} estimator
 * @property {string} posterior
 * @property {boolean} hasRadioMap
 * @property {string | null} method How the fixes behind a calibration's scores were held out.
 * @property {{ estimator: string, score: Score, errors: number[] }[]} scores
 * @property {number[]} fitPoints
 */

/** @typedef {{ name: string, colour: string, fixes: number, notOk: number, powerShiftDb: number }} Tag */

/**
 * @typedef {object} Overview
 * @property {boolean} hasPositions
 * @property {boolean} hasBox Whether the map shows the box that the posterior searched.
 * @property {boolean} inDegrees
 * @property {number} fixes
 * @property {"utc" | "wall" | "elapsed" | null} clock
 * @property {{ index: number, name: string, x: number, y: number }[]} anchors
 * @property {Tag[]} tags
 * @property {number | null} untaggedShiftDb
 * @property {Note[]} notes
 * @property {Score | null} score
 */

/**
 * @typedef {object} Outcome How far a project got. Each part needs the one before, but a walk has no model.
 * @property {Reading} reading
 * @property {string} task
 * @property {ModelView} [model]
 * @property {Note} [refusal] Of the model, or of locating.
 * @property {Uint8Array} [scene] For the map.
 * @property {Overview} [overview]
 */

/**
 * @typedef {object} Filter
 * @property {string} text
 * @property {boolean} [isOk]
 * @property {number[]} hiddenTags
 * @property {number} [fromS]
 * @property {number} [toS]
 */

/**
 * @typedef {object} Row
 * @property {number} fix
 * @property {string} id
 * @property {string | null} position
 * @property {number | null} majorM
 * @property {number | null} minorM
 * @property {number | null} errorM
 * @property {string} status
 */

/**
 * @typedef {object} ReadingView
 * @property {string} anchor
 * @property {number} rssi
 * @property {number} packets
 * @property {number} rangeM
 * @property {number | null} distanceM
 * @property {number | null} residualDb
 * @property {boolean} isBlocked
 */

/**
 * @typedef {object} Detail
 * @property {Row} row
 * @property {ReadingView[]} readings The strongest, if there are very many.
 * @property {number} readingCount
 * @property {number} powerShiftDb
 * @property {string | null} blockedAnchor
 * @property {number | null} p0
 * @property {number | null} eta
 * @property {number} weakestDbm
 * @property {number} strongestDbm
 */

/** @typedef {{ layer: Uint8Array, fixes: number, coreM2: number, rangeM2: number, bandwidthM: number }} HomeRange */

/**
 * @typedef {object} Actions What the cards can ask of the view.
 * @property {(edit: (project: Project) => unknown) => void} change Edits the project, and works it out again.
 * @property {(words: string, next: Project) => void} replace The same, in a way that can be undone.
 * @property {(files: File[]) => Promise<void>} take
 * @property {() => void} choose
 * @property {() => void} paste
 * @property {(note: Note) => void} remedy
 * @property {(text: string) => void} say
 * @property {(error: unknown) => undefined} fail
 */

export {};

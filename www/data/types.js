// What the view and its worker say to each other.

/**
 * @typedef {object} Source One of the user's tables.
 * @property {string} id Unique to this content.
 * @property {string} name
 * @property {Blob} blob
 * @property {string} kind Empty until the user says.
 * @property {string[]} roles For each column, the user's choice or nothing.
 */

/**
 * @typedef {object} Project Everything that the user has given. It survives a reload.
 * @property {1} version
 * @property {Source[]} sources
 * @property {boolean} isSample
 * @property {{ notHeard: string, window?: number, units: string, keepPositive: boolean }} reading
 * @property {ModelChoice} model
 * @property {string} estimator Empty for the model's own.
 * @property {{ blob: Blob, placement: number[] }} [picture]
 */

/**
 * @typedef {object} ModelChoice
 * @property {string} mode "calibrate", "typed" or "file".
 * @property {{ id: string, name: string, blob: Blob }} [file]
 * @property {number} [p0]
 * @property {number} [eta]
 * @property {number} [sigmaP]
 * @property {number} [sigmaA]
 * @property {number} [nodeZ]
 * @property {number} [padding]
 */

/** @typedef {[text: string, control: string, value: number]} Note */

/**
 * @typedef {object} Preview
 * @property {string} kind
 * @property {string[]} roles
 * @property {number} width
 * @property {{ name: string, role: string, cells: string[] }[]} columns
 */

/**
 * @typedef {object} Reading The outcome of reading the tables.
 * @property {(Preview | { refusal: Note })[]} previews
 * @property {Note} [refusal]
 * @property {{ notes: Note[], summary: string, known: number }} [survey]
 */

/**
 * @typedef {object} ModelView
 * @property {Note[]} notes
 * @property {number[]} figures p₀, η, σ_p and σ_a.
 * @property {string} estimator
 * @property {string} posterior
 * @property {[name: string, figures: number[], errors: number[]][]} scores
 * @property {number[]} samples
 */

/** @typedef {{ names: string[], scene: Float64Array, estimator: string, notes: Note[] }} Scene */

export {};

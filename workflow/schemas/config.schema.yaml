# Each description ends the error message "KEY must be ...".
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  corpus:
    description: a file, a folder, a glob, an archive or a URL, or a list of them
    type: [string, array]
    minLength: 1
    minItems: 1
    items: { type: string, minLength: 1 }
  pattern_rules:
    description: the name of bundled rules, or the path of a rules file
    type: string
    minLength: 1
    default: paper
  units:
    description: long or kyoto
    enum: [long, kyoto]
    default: long
  results:
    description: the path of a folder
    type: string
    minLength: 1
    default: results
  thresholds:
    description: a list of 8 shares between 1 and 0, each below the last
    type: array
    items: { type: number }
  shard_size:
    description: auto, or a number of characters from 100 to 100000000
    type: [integer, string]
    pattern: ^auto$
    minimum: 100
    maximum: 100000000
    default: auto
  drop_repeats:
    description: true or false
    type: boolean
    default: false
  encoding:
    description: auto, or the name of an encoding
    type: string
    minLength: 1
    default: auto
  text_column:
    description: the name or number of a column, or a list of them
    type: [string, array, "null"]
    items: { type: string, minLength: 1 }
  date_column:
    description: the name or number of a column
    type: [string, "null"]
  wrapped_lines:
    description: auto, join or keep
    enum: [auto, join, keep]
    default: auto
  user_dict:
    description: the path of a CSV file
    type: [string, "null"]
  annotate:
    description: true or false
    type: boolean
    default: true
  model:
    description: the path of a model
    type: [string, "null"]
  cases:
    description: the path of a file of cases
    type: [string, "null"]
  corrections:
    description: the path of a file
    type: [string, "null"]
  gold:
    description: a file, a folder or a glob, or a list of them
    type: [string, array, "null"]
    items: { type: string, minLength: 1 }

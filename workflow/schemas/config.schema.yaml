# Each description ends the error message "KEY must be ...".
$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  corpus:
    description: the path of a file, a folder or an archive, or a list of such paths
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
    description: a number of characters from 100 to 100000000
    type: integer
    minimum: 100
    maximum: 100000000
    default: 3000000

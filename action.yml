name: Platen
description: Put the Platen receipt printer on the PATH, and check receipts against their goldens
inputs:
  archive:
    description: The path of a release archive for this runner. With none, Platen is built from source.
    default: ""
  check:
    description: Folders or jobs for platen check, one a line. With none, Platen is only installed.
    default: ""
  profile:
    description: The printer model, or an .ini file
    default: ""
  junit:
    description: A file to write the outcome to, as JUnit XML
    default: ""
runs:
  using: composite
  steps:
    - shell: bash
      run: '"$GITHUB_ACTION_PATH/packaging/action.sh"'
      env:
        INPUT_ARCHIVE: ${{ inputs.archive }}
        INPUT_CHECK: ${{ inputs.check }}
        INPUT_PROFILE: ${{ inputs.profile }}
        INPUT_JUNIT: ${{ inputs.junit }}

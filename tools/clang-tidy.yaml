# Left out: the Annex K advice (no common C library has those functions), and three checks that
# fire on ordinary C: adjacent parameters of one type, int products used as sizes, unused printf
# results.
Checks: >
  bugprone-*,
  cert-*,
  clang-analyzer-*,
  misc-*,
  performance-*,
  portability-*,
  readability-braces-around-statements,
  readability-else-after-return,
  readability-function-size,
  readability-inconsistent-declaration-parameter-name,
  readability-non-const-parameter,
  readability-redundant-*,
  -bugprone-easily-swappable-parameters,
  -bugprone-implicit-widening-of-multiplication-result,
  -cert-err33-c,
  -clang-analyzer-security.insecureAPI.DeprecatedOrUnsafeBufferHandling
WarningsAsErrors: '*'
HeaderFilterRegex: '^\.\./[a-z]+/'
CheckOptions:
  - key: readability-function-size.LineThreshold
    value: 80

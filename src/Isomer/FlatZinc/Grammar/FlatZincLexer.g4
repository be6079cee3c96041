// The tokens of FlatZinc. The solver reads them with Scanner.cs, which allocates no token; a test holds it to this grammar.
lexer grammar FlatZincLexer;

ARRAY      : 'array';
BOOL       : 'bool';
CONSTRAINT : 'constraint';
FALSE      : 'false';
FLOAT      : 'float';
INT        : 'int';
MAXIMIZE   : 'maximize';
MINIMIZE   : 'minimize';
OF         : 'of';
PREDICATE  : 'predicate';
SATISFY    : 'satisfy';
SET        : 'set';
SOLVE      : 'solve';
TRUE       : 'true';
VAR        : 'var';

COLON         : ':';
DOUBLE_COLON  : '::';
SEMICOLON     : ';';
COMMA         : ',';
DOTS          : '..';
EQUALS        : '=';
OPEN_PAREN    : '(';
CLOSE_PAREN   : ')';
OPEN_BRACKET  : '[';
CLOSE_BRACKET : ']';
OPEN_BRACE    : '{';
CLOSE_BRACE   : '}';

NAME            : [A-Za-z_] [A-Za-z0-9_]*;
INTEGER_LITERAL : [+-]? (DIGITS | '0x' [0-9A-Fa-f]+ | '0o' [0-7]+);
FLOAT_LITERAL   : [+-]? DIGITS ('.' DIGITS EXPONENT? | EXPONENT);
STRING_LITERAL  : '"' ('\\' ~[\r\n] | ~["\\\r\n])* '"';

BLANK   : [ \t\r\n\f\u00A0\uFEFF]+ -> skip;
COMMENT : ('%' ~[\r\n]* | '/*' .*? '*/') -> skip;

fragment DIGITS   : [0-9]+;
fragment EXPONENT : [Ee] [+-]? DIGITS;

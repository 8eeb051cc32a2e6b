/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "document/json.h"

#include "document/caps.h"
#include "document/error.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* Up to this many keys, comparing each pair is quicker than hashing. */
#define FEW_KEYS 16

typedef struct {
  char *at; /* in a terminated copy of the text, in which strings are unescaped where they stand */
  guint line;
  GArray *values; /* the first is not a value: its `text` owns the copy */
  GError **error;
} Parser;

static gboolean parse_value(Parser *parser, const char *key, guint depth);

static gboolean fail(Parser *parser, const char *reason) {
  return cornu_fail(parser->error, _("Line %u: %s"), parser->line, reason);
}

static gboolean fail_unexpected(Parser *parser, const char *advice) {
  if (*parser->at == '\0')
    return fail(parser, _("The text ends too early. The file may have been cut short."));
  g_autofree char *rest = g_strndup(parser->at, MAX(1, strcspn(parser->at, "\r\n")));
  g_autofree char *excerpt = cornu_dup_excerpt(rest);
  return cornu_fail(parser->error, _("Line %u: “%s” is not valid JSON here. %s"), parser->line, excerpt, advice);
}

static void skip_space(Parser *parser) {
  for (; *parser->at == ' ' || *parser->at == '\n' || *parser->at == '\t' || *parser->at == '\r'; parser->at++)
    parser->line += *parser->at == '\n' || (*parser->at == '\r' && parser->at[1] != '\n');
}

static gboolean take(Parser *parser, char character) {
  if (*parser->at != character)
    return FALSE;
  parser->at++;
  return TRUE;
}

static gboolean take_word(Parser *parser, const char *word) {
  if (strncmp(parser->at, word, strlen(word)) != 0)
    return FALSE;
  parser->at += strlen(word);
  return TRUE;
}

static gboolean take_digits(Parser *parser) {
  const char *start = parser->at;
  while (g_ascii_isdigit(*parser->at))
    parser->at++;
  return parser->at > start;
}

/* The four digits after \u; 0 when they are not there. */
static gunichar take_code_unit(Parser *parser) {
  gunichar unit = 0;
  for (guint i = 0; i < 4; i++) {
    if (!g_ascii_isxdigit(*parser->at))
      return 0;
    unit = unit * 16 + g_ascii_xdigit_value(*parser->at++);
  }
  return unit;
}

/* The character that the escape after a backslash stands for; 0 when it is none that a C string can hold. */
static gunichar take_escape(Parser *parser) {
  static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
  for (guint i = 0; letters[i] != '\0'; i++)
    if (take(parser, letters[i]))
      return (gunichar)meanings[i];
  gunichar high = take(parser, 'u') ? take_code_unit(parser) : 0;
  if (high < 0xD800 || high > 0xDFFF)
    return high;
  gunichar low = high < 0xDC00 && take_word(parser, "\\u") ? take_code_unit(parser) : 0;
  return low >= 0xDC00 && low <= 0xDFFF ? 0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00) : 0;
}

/* Starts after the opening quote. */
static gboolean parse_string(Parser *parser, const char **text) {
  char *to = parser->at;
  *text = to;
  while (!take(parser, '"')) {
    if ((guchar)*parser->at < ' ')
      return fail(parser, _("A text lacks its closing quote, or holds a raw tab or line break."));
    if (!take(parser, '\\')) {
      *to++ = *parser->at++;
      continue;
    }
    gunichar character = take_escape(parser);
    if (character == 0)
      return fail(parser, _("A text has a bad escape. Write a backslash as \\\\."));
    to += g_unichar_to_utf8(character, to);
  }
  *to = '\0';
  return TRUE;
}

static gboolean take_number(Parser *parser) {
  take(parser, '-');
  if (take(parser, '0') ? take_digits(parser) : !take_digits(parser))
    return FALSE;
  if (take(parser, '.') && !take_digits(parser))
    return FALSE;
  if (!take(parser, 'e') && !take(parser, 'E'))
    return TRUE;
  if (!take(parser, '+'))
    take(parser, '-');
  return take_digits(parser);
}

static gboolean parse_scalar(Parser *parser, CornuJson *value) {
  char *start = parser->at;
  if (take(parser, '"')) {
    value->kind = CORNU_JSON_STRING;
    return parse_string(parser, &value->text);
  }
  if (take_number(parser)) {
    value->kind = CORNU_JSON_NUMBER;
    value->text = start;
    value->count = parser->at - start;
    return TRUE;
  }
  parser->at = start;
  static const char *const words[] = {
      [CORNU_JSON_NULL] = "null", [CORNU_JSON_FALSE] = "false", [CORNU_JSON_TRUE] = "true"};
  for (value->kind = CORNU_JSON_NULL; value->kind <= CORNU_JSON_TRUE; value->kind++)
    if (take_word(parser, words[value->kind]))
      return TRUE;
  return fail_unexpected(parser, _("Write a finite number such as 0.5, a text in double quotes, true, false, a list or "
                                   "an object."));
}

static const CornuJson *find_repeated_key(const CornuJson *object) {
  g_autoptr(GHashTable) keys = object->count > FEW_KEYS ? g_hash_table_new(g_str_hash, g_str_equal) : NULL;
  CORNU_JSON_FOREACH(member, object) {
    if (keys != NULL ? !g_hash_table_add(keys, (char *)member->key) : cornu_json_member(object, member->key) != member)
      return member;
  }
  return NULL;
}

static gboolean parse_key(Parser *parser, const char **key) {
  skip_space(parser);
  if (!take(parser, '"'))
    return fail_unexpected(parser, _("Write a key in double quotes, and no comma after the last one."));
  if (!parse_string(parser, key))
    return FALSE;
  skip_space(parser);
  return take(parser, ':') || fail_unexpected(parser, _("Write a colon after the key."));
}

/* Starts after the opening bracket of the last value. */
static gboolean parse_children(Parser *parser, gboolean is_object, guint depth) {
  guint index = parser->values->len - 1, count = 0;
  skip_space(parser);
  while (!take(parser, is_object ? '}' : ']')) {
    if (count++ > 0 && !take(parser, ','))
      return fail_unexpected(parser, _("A comma or a closing bracket is missing before it."));
    const char *key = NULL;
    if ((is_object && !parse_key(parser, &key)) || !parse_value(parser, key, depth + 1))
      return FALSE;
    skip_space(parser);
  }
  CornuJson *value = &g_array_index(parser->values, CornuJson, index);
  value->kind = is_object ? CORNU_JSON_OBJECT : CORNU_JSON_ARRAY;
  value->count = count;
  value->span = parser->values->len - index;
  const CornuJson *repeated = is_object ? find_repeated_key(value) : NULL;
  if (repeated == NULL)
    return TRUE;
  g_autofree char *key = cornu_dup_excerpt(repeated->key);
  return cornu_fail(parser->error, _("Line %u: The key “%s” is given twice. Remove one."), repeated->line, key);
}

static gboolean parse_value(Parser *parser, const char *key, guint depth) {
  skip_space(parser);
  if (depth > CORNU_MAX_JSON_DEPTH) {
    g_set_error(parser->error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("Line %u: Values are nested more than %d deep."),
                parser->line, CORNU_MAX_JSON_DEPTH);
    return FALSE;
  }
  if (parser->values->len > CORNU_MAX_JSON_VALUES) {
    g_set_error(parser->error, CORNU_ERROR, CORNU_ERROR_TOO_LARGE, _("Line %u: The file has more than %d values."),
                parser->line, CORNU_MAX_JSON_VALUES);
    return FALSE;
  }
  CornuJson value = {.line = parser->line, .span = 1, .key = key};
  gboolean is_object = take(parser, '{'), is_container = is_object || take(parser, '[');
  if (!is_container && !parse_scalar(parser, &value))
    return FALSE;
  g_array_append_val(parser->values, value);
  return !is_container || parse_children(parser, is_object, depth);
}

CornuJson *cornu_json_parse(const char *text, gsize length, GError **error) {
  const char *invalid = NULL;
  if (!g_utf8_validate_len(text, length, &invalid)) {
    cornu_fail(error, _("Line %u: The text is not valid UTF-8."), cornu_line_at(text, invalid));
    return NULL;
  }
  g_autofree char *copy = g_strndup(text, length);
  g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(CornuJson));
  Parser parser = {copy, 1, g_array_set_size(values, 1), error};
  if (!parse_value(&parser, NULL, 1))
    return NULL;
  skip_space(&parser);
  if (*parser.at != '\0') {
    fail_unexpected(&parser, _("Remove everything after the last closing bracket."));
    return NULL;
  }
  CornuJson *block = g_array_steal(values, NULL);
  block->text = g_steal_pointer(&copy);
  return block + 1;
}

void cornu_json_free(CornuJson *root) {
  CornuJson *block = root - 1;
  g_free((char *)block->text);
  g_free(block);
}

const CornuJson *cornu_json_member(const CornuJson *object, const char *key) {
  if (!cornu_json_is(object, CORNU_JSON_OBJECT))
    return NULL;
  CORNU_JSON_FOREACH(member, object) {
    if (strcmp(member->key, key) == 0)
      return member;
  }
  return NULL;
}

const CornuJson *cornu_json_element(const CornuJson *array, guint index) {
  if (!cornu_json_is(array, CORNU_JSON_ARRAY))
    return NULL;
  CORNU_JSON_FOREACH(element, array) {
    if (index-- == 0)
      return element;
  }
  return NULL;
}

double cornu_json_number(const CornuJson *value) {
  return cornu_json_is(value, CORNU_JSON_NUMBER) ? g_ascii_strtod(value->text, NULL) : NAN;
}

const char *cornu_json_string(const CornuJson *value) {
  return cornu_json_is(value, CORNU_JSON_STRING) ? value->text : NULL;
}

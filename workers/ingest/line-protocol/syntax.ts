/** Any other backslash is literal. */
export const MEASUREMENT_ESCAPE = /\\([, ])/g;
export const KEY_ESCAPE = /\\([, =])/g;
export const STRING_ESCAPE = /\\(["\\])/g;

export const CAUSES = {
  noMeasurement: 'The line starts with a comma. It needs a measurement name first.',
  noFields: 'The line has no fields. It needs a space and then at least one name=value.',
  noTagName: 'A tag has no name. Remove the extra comma, or write name=value.',
  noTagValue: 'A tag has no value. Write name=value, or leave the tag out.',
  repeatedTag: 'This tag appears twice in the line. Keep one.',
  equalsInTag: 'A tag value holds an unescaped equals sign. Write it as "\\=".',
  trailingBackslash:
    'A trailing backslash escapes the separator after it. Remove the backslash, or put another character after it.',
  unescapedSpace: 'A name or tag value holds an unescaped space. Write the space as "\\ ".',
  zeroByte: 'The line holds a zero byte. The file may be binary, or partly in UTF-16.',
  noFieldName: 'A field has no name. Remove the extra comma, or write name=value.',
  spaceAfterComma: 'A space follows a comma. Remove it.',
  noEquals: 'A field has no value. Write name=value.',
  decimalComma: 'A field has no value. If this is a decimal comma, write a point instead.',
  noValue: 'A field has nothing after its equals sign. Give it a value, or leave it out.',
  badValue: 'The value is not a number or a boolean. Put text in double quotes.',
  badInteger: 'An integer has a point or an exponent. Remove the "i" or "u" after it.',
  integerRange: 'The integer does not fit its 64-bit type. Remove the "i" or "u" after it.',
  unclosedString: 'A string is never closed. End it with a double quote.',
  afterString: 'Text follows the closing quote. Write a quote inside a string as \\".',
  fieldAfterSpace: 'Fields are separated by an unescaped space. Separate them with commas.',
  badTimestamp: 'The timestamp is not a whole number. Write it as a count since 1970.',
  afterTimestamp: 'Text follows the timestamp. Put each row on a line of its own.',
};

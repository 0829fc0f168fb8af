module IterationInputs
  module Texts
    def blank? = match?(/\A[[:space:]]*\z/)
    def starts_with?(*prefixes) = start_with?(*prefixes)
    def ends_with?(*suffixes) = end_with?(*suffixes)
    def exclude?(part) = !include?(part)
    def squish = scan(/[^[:space:]]+/).join(" ")
    def remove(*patterns) = patterns.inject(dup) { |text, pattern| text.gsub(pattern, "") }
    def at(position) = self[position]
    def from(position) = self[position..]
    def to(position) = self[0..position] || +""
    def first(count = 1) = self[0, count] || raise(ArgumentError, "negative limit")
    def last(count = 1) = reverse.first(count).reverse
    def dasherize = tr("_", "-")
    def demodulize = sub(/.*::/, "")
    def upcase_first = sub(/\A./, &:upcase)
    def constantize = Object.const_get(self)
    def underscore = gsub("::", "/").gsub(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z\d])(?=[A-Z][a-z])/, "_").tr("-", "_").downcase

    def camelize(first_letter = :upper)
      start = first_letter == :upper ? sub(/\A[a-z\d]+/, &:capitalize) : sub(/\A\w/, &:downcase)
      start.gsub(%r{[_/][a-zA-Z\d]*}) { |word| "#{"::" if word[0] == "/"}#{word[1..].capitalize}" }
    end
    alias camelcase camelize

    def humanize(capitalize: true)
      words = sub(/\A_+/, "").delete_suffix("_id").tr("_", " ").downcase(:ascii)
      capitalize ? words.sub(/\A\w/, &:upcase) : words
    end

    def titleize = underscore.humanize.gsub(/(?<!\w['’`()])\b[a-z]/, &:upcase)

    def parameterize(separator: "-")
      IterationInputs.gap("String#parameterize beyond ASCII") unless ascii_only?
      joined = downcase.gsub(/[^a-z\d_-]+/, separator)
      separator.empty? ? joined : joined.split(separator).reject(&:empty?).join(separator)
    end

    def truncate(most, omission: "...", separator: nil)
      return dup if size <= most

      room = most - omission.size
      "#{self[0, (separator && rindex(separator, room)) || room]}#{omission}"
    end
  end

  String.include(Texts)
end

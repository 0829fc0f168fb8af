# frozen_string_literal: true

using IterationProbe::Native

module IterationProbe
  # An object that the trace knows by number.
  class Described
    # Beyond this, more changes to one object teach nothing new.
    MAX_CHECKS = 200
    SHARED_CHANGES_SHOWN = 20

    attr_reader :token
    attr_accessor :stores

    def initialize(token, object)
      @token = token
      @object = object
      @changes_to_show = 0
      @stores = 0
      @checks = 0
      @is_armed = false
      @has_changed = false
      @changed_at = nil
    end

    def number = @token[0]

    # It was just stored, so its next change is worth a Mutate.
    def arm
      @is_armed = true
      TRACKED[@object]&.attend_to_next_change
      self
    end

    def armed? = @is_armed

    # It is in several slots, which the panel shows changing together.
    def now_shared
      @changes_to_show = SHARED_CHANGES_SHOWN unless @is_shared
      @is_shared = true
    end

    def stored_again
      check if (@stores += 1) > 1
      arm.mutated(NO_SITE) if @stores > 1 && @has_changed
      @has_changed = false
    end

    # A hook saw it change.
    def changed(site)
      redescribe if CHANNEL.eager?
      mutated(site)
    end

    # Where no hook sees a change, the preview serves as a fingerprint.
    def check
      mutated(NO_SITE) if (@checks += 1) <= MAX_CHECKS && redescribe
    end

    # Nil once its description is no longer kept up to date.
    def current_token
      check
      @token if @checks <= MAX_CHECKS
    end

    def check_at_last
      mutated(NO_SITE) if redescribe
    end

    # Tells again of a change that came before the trace knew that the object is shared.
    def repeat_change
      EVENTS.__push(Event::MUTATE, number, @changed_at) if @changed_at
    end

    def describe(text)
      @text = text
      longer = text if text.size > Preview::SHORT
      EVENTS.__push(Event::DESCRIBE, number, Preview.cut(text, Preview::SHORT), longer)
    end

    protected

    def mutated(site)
      @has_changed = true
      return unless @is_armed

      @is_armed = (@changes_to_show -= 1) > 0
      @changed_at = site
      EVENTS.__push(Event::MUTATE, number, site)
    end

    private

    def redescribe
      text = Preview.of(@object, Preview::LONG)
      text != @text && describe(text)
    end
  end
end

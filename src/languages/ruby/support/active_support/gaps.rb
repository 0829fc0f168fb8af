# ActiveSupport's methods that the model lacks. A call of one is reported, so the run proves nothing.
module IterationInputs
  CALENDAR_GAPS = %i[
    advance change in_time_zone to_fs to_formatted_s on_weekend? on_weekday? all_day all_week all_month all_year
    days_ago days_since weeks_ago weeks_since months_ago months_since years_ago years_since
    beginning_of_week beginning_of_month beginning_of_quarter beginning_of_year beginning_of_hour
    end_of_week end_of_month end_of_quarter end_of_year end_of_hour next_week last_week last_month last_year
  ].freeze

  # The text after the member is GAP_MARK of src/trace/events.ts.
  def self.gap(member)
    IterationProbe.stand_in("#{member} → not modelled")
    StandIn.new
  end

  def self.mark_gaps(core, names)
    part = Module.new
    names.each { |name| part.define_method(name) { |*| IterationInputs.gap("#{core}##{name}") } }
    core.include(part)
  end

  {
    Array => %i[in_groups split inquiry sole in_order_of minimum maximum to_fs to_query to_param to_xml as_json],
    Hash => %i[
      slice! assert_valid_keys with_defaults deep_transform_values deep_transform_values! deep_transform_keys!
      deep_symbolize_keys! deep_stringify_keys! to_query to_param to_xml as_json
    ],
    String => %i[
      pluralize singularize classify tableize foreign_key deconstantize safe_constantize squish! remove! indent
      strip_heredoc truncate_words html_safe inquiry to_date to_time to_datetime in_time_zone
    ],
    Integer => %i[ordinalize ordinal multiple_of? to_fs],
    Range => %i[overlaps?],
    Time => CALENDAR_GAPS
  }.each { |core, names| mark_gaps(core, names) }
end

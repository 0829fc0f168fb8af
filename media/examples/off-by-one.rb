# This should print three scores, yet a nil follows them:
# a range with two dots includes its end.
scores = [10, 20, 30]

(0..scores.size).each do |i|
  p scores[i]
end

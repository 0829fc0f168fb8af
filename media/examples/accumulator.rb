# What the block gives in one round is sum in the next.
prices = [4, 12, 7, 2]

total = prices.reduce(0) do |sum, price|
  sum + price
end

p total

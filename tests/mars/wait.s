        li   $t0, 1
self:   j    self

-- Lets `nbdev-readme` write the README that scripts/readme.py writes: it lies a folder above the notebooks.
if not quarto.doc.is_format("gfm") then
  return {}
end

function Link(link)
  if not (link.target:match("^https?:") or link.target:match("^#")) then
    link.target = "nbs/" .. link.target
  end
  return link
end

local figures = 0

function Image()
  figures = figures + 1
  return pandoc.Image("The output of the example", "nbs/images/readme-" .. figures .. ".png")
end

-- nbdev has moved the summary into the metadata.
function Pandoc(page)
  page.blocks:insert(1, pandoc.BlockQuote(pandoc.Para(page.meta.description)))
  return page
end

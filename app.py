from pages.kit.navigation import navigation

navigation().run()
